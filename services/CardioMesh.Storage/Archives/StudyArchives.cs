using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Archives;

/// <summary>Takes finished studies out of a store and puts them back, also while servers use it.</summary>
public sealed class StudyArchives(OpenedStore store)
{
    private const string Caller = "archive-command";

    /// <summary>It rises with every change that an archive would hold.</summary>
    private const string Changes = $"""
        SELECT last_event
            + (SELECT COALESCE(SUM(revision + 1), 0) FROM recordings WHERE {StudyTables.Named})
            + (SELECT COUNT(*) FROM corrections WHERE subject > @first AND subject < @end)
            + (SELECT COUNT(*) FROM subjects WHERE {StudyTables.Named})
            + 2 * (SELECT COUNT(*) FROM erased_subjects WHERE {StudyTables.Named})
            + (SELECT COUNT(*) FROM models WHERE {StudyTables.Named})
        FROM studies WHERE name = @study
        """;

    private Sql Sql => store.Get<Sql>();

    /// <exception cref="RefusalException">It is no archive, or is damaged.</exception>
    public static async Task<ArchiveManifest> VerifyAsync(string folder, CancellationToken token)
    {
        await using var archive = new ArchiveFolder();
        await archive.OpenAndVerifyAsync(folder, token);
        return archive.Manifest;
    }

    /// <exception cref="RefusalException">The study is not finished, or the folder is in use.</exception>
    public async Task<ArchiveManifest> CreateAsync(ResourceName name, string folder, CancellationToken token)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw RefusalException.BadOption("out", $"{folder} is not empty. Choose a new folder.");
        }

        var study = new StoredStudy(store, name);
        await RequireFinishedAsync(study);
        await store.Get<EventWriter>().PlaceAsync();
        await store.Get<AuditLog>().AddAsync(Caller, "archive-study", $"{name}");
        await using var archive = new ArchiveFolder();
        await archive.StartAsync(name);
        await new StudyCopy(study, archive.Study, token).RunAsync();
        var (hash, counts) = await archive.Study.DigestAsync(token);
        await RequireSameAsync(study, hash, token);
        await archive.SaveAsync(folder, counts, token);
        return archive.Manifest;
    }

    /// <summary>
    /// Deletes the study from the store, if the archive is whole and holds exactly what the store does.
    /// </summary>
    public async Task<ArchiveManifest> FreeAsync(string folder, bool compacts, CancellationToken token)
    {
        await using var archive = new ArchiveFolder();
        var hash = await archive.OpenAndVerifyAsync(folder, token);
        var study = new StoredStudy(store, archive.Study.Name);

        // Without its roots, an earlier attempt was cut short, and only the clearing is left.
        if (await study.ExistsAsync() || (await study.RecordingsAsync()).Count == 0)
        {
            await store.Get<StudyStore>().GetAsync(study.Name);
            var changes = await Sql.ScalarAsync<long>(Changes, study.Scope);
            await RequireSameAsync(study, hash, token);
            if (!await Sql.WriteAsync(connection => TryUprootAsync(connection, study, changes)))
            {
                throw Changed(study);
            }
        }

        await study.ClearAsync();
        await (compacts ? Sql.CompactAsync() : Task.CompletedTask);
        await Sql.PurgeDeletedAsync();
        return archive.Manifest;
    }

    /// <exception cref="RefusalException">The archive is damaged, or the store has a study of that name.</exception>
    public async Task<ArchiveManifest> RestoreAsync(string folder, CancellationToken token)
    {
        await using var archive = new ArchiveFolder();
        await archive.OpenAndVerifyAsync(folder, token);
        var study = new StoredStudy(store, archive.Study.Name);
        if (await study.ExistsAsync())
        {
            throw RefusalException.Conflict("ALREADY_EXISTS", $"This store already has {study.Name}. Use another.");
        }

        await new StudyCopy(archive.Study, study, token).RunAsync();
        await store.Get<AuditLog>().AddAsync(Caller, "restore-study", $"{study.Name}");
        return archive.Manifest;
    }

    private static async Task RequireSameAsync(StoredStudy study, string hash, CancellationToken token)
    {
        if ((await study.DigestAsync(token)).Hash != hash)
        {
            throw Changed(study);
        }
    }

    private static RefusalException Changed(StoredStudy study) =>
        RefusalException.Conflict("STUDY_CHANGED", $"{study.Name} is no longer as it was archived. Archive it again.");

    private async Task RequireFinishedAsync(StoredStudy study)
    {
        await store.Get<StudyStore>().GetAsync(study.Name);
        foreach (var (id, name, _) in await study.RecordingsAsync())
        {
            if ((await study.RecordingAsync(id)).Recording.CloseTime is null)
            {
                throw RefusalException.Conflict("NOT_FINISHED", $"{name} is still open. Close it first.");
            }
        }

        if (await store.Get<DueAnalysisStore>().ListAsync(study.Name, after: 0, count: 1) is [var due])
        {
            throw RefusalException.Conflict("NOT_FINISHED", $"An analysis of {due.Recording} is due. Wait for it.");
        }
    }

    /// <summary>Its subjects' ids are kept from being used again, as after an erasure, until it is restored.</summary>
    private async Task<bool> TryUprootAsync(DbConnection connection, StoredStudy study, long changes) =>
        await connection.ExecuteScalarAsync<long>(Changes, study.Scope) == changes
        && await connection.ExecuteAsync(
            $"""
            UPDATE recordings SET revision = revision + 1 WHERE {StudyTables.Named};
            INSERT INTO erased_subjects SELECT name FROM subjects WHERE {StudyTables.Named};
            DELETE FROM subjects WHERE {StudyTables.Named};
            DELETE FROM studies WHERE name = @study
            """,
            study.Scope) > 0
        && await store.Get<AuditLog>().AddAsync(connection, Caller, "free-study", $"{study.Name}") > 0;
}
