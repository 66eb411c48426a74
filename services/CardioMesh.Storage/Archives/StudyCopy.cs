using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Outlines;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage.Archives;

/// <summary>
/// Copies a study into a store that does not have it. Nothing of it can be reached until all is there.
/// </summary>
internal sealed class StudyCopy(StoredStudy from, StoredStudy to, CancellationToken token)
{
    private const int RowsPerWrite = 500;
    private const int BytesPerWrite = 4 << 20;

    private readonly Sql sql = to.Store.Get<Sql>();
    private readonly Dictionary<string, long> recordingIds = [];

    public async Task RunAsync()
    {
        // An earlier attempt may have been cut short.
        await to.ClearAsync();
        foreach (var (id, _, requestId) in await from.RecordingsAsync())
        {
            await CopyRecordingAsync(await from.RecordingAsync(id), requestId);
        }

        await CopyCorrectionsAsync();
        foreach (var table in StudyTables.Contents)
        {
            await CopyAsync(table);
        }

        await CopyAuditAsync();
        List<Statement> roots =
            [new("DELETE FROM erased_subjects WHERE name > $1 AND name < $2", $"{to.Name}/", $"{to.Name}0")];
        foreach (var table in StudyTables.Roots)
        {
            roots.AddRange(await from.RowsAsync(table, token).Select(row => Insert(table, row)).ToListAsync(token));
        }

        await WriteAsync(roots);
    }

    private Statement Insert(StudyTable table, OrderedDictionary<string, object> row)
    {
        if (row.TryGetValue(StoredStudy.RecordingColumn, out var recording))
        {
            row[StoredStudy.RecordingColumn] = recordingIds[(string)recording];
        }

        // A column's name comes from the archive's file, so it is quoted.
        var columns = string.Join(", ", row.Keys.Select(column => $"\"{column.Replace("\"", "\"\"")}\""));
        var places = string.Join(", ", row.Keys.Select((_, index) => $"${index + 1}"));
        return new($"INSERT INTO {table.Name} ({columns}) VALUES ({places})", [.. row.Values]);
    }

    private Task<bool> WriteAsync(List<Statement> statements) =>
        sql.WriteAsync(recording: null, connection => sql.RunEachAsync(connection, statements));

    private async Task CopyAsync(StudyTable table)
    {
        var (inserts, bytes) = (new List<Statement>(), 0L);
        await foreach (var row in from.RowsAsync(table, token))
        {
            inserts.Add(Insert(table, row));
            if ((bytes += row.Values.OfType<byte[]>().Sum(body => body.Length)) >= BytesPerWrite
                || inserts.Count == RowsPerWrite)
            {
                await WriteAsync(inserts);
                (inserts, bytes) = ([], 0);
            }
        }

        await (inserts.Count > 0 ? WriteAsync(inserts) : Task.CompletedTask);
    }

    /// <summary>One at a time, because an undo needs the id that its correction has been given here.</summary>
    private async Task CopyCorrectionsAsync()
    {
        var ids = new List<long>();
        await foreach (var row in from.RowsAsync(StudyTables.Corrections, token))
        {
            if (row.TryGetValue("undoes", out var place))
            {
                row["undoes"] = ids[(int)(long)place];
            }

            await WriteAsync([Insert(StudyTables.Corrections, row)]);
            ids.Add(await sql.ScalarAsync<long>(
                "SELECT MAX(id) FROM corrections WHERE subject = @subject", new { subject = row["subject"] }));
        }
    }

    /// <summary>The log outlasts a freed study, so only the entries that it lacks are added.</summary>
    private async Task CopyAuditAsync()
    {
        var known = await EntriesAsync(to).ToHashSetAsync(cancellationToken: token);
        await foreach (var entries in EntriesAsync(from).Where(entry => !known.Contains(entry)).Chunk(RowsPerWrite))
        {
            const string Add = "INSERT INTO audit_entries (body) VALUES ($1)";
            await WriteAsync([.. entries.Select(entry => new Statement(Add, [entry.ToByteArray()]))]);
        }

        static async IAsyncEnumerable<AuditEntry> EntriesAsync(StoredStudy study)
        {
            var log = study.Store.Get<AuditLog>();
            for (var after = 0L; await log.ListAsync(after, RowsPerWrite) is [.., var last] page; after = last.Position)
            {
                foreach (var (_, entry) in page)
                {
                    if ($"{entry.Resource}/".StartsWith($"{study.Name}/", StringComparison.Ordinal))
                    {
                        yield return entry;
                    }
                }
            }
        }
    }

    private async Task CopyRecordingAsync(StoredRecording original, string requestId)
    {
        var (recording, name) = (original.Recording, ResourceName.ParseRecording(original.Recording.Name));
        var plan = await from.Store.Get<StudyStore>().FindPlanAsync(recording.PlanEtag);
        var id = recordingIds[recording.Name] = await sql.WriteAsync(async connection =>
        {
            await (plan is null ? Task.CompletedTask : StudyStore.KeepPlanAsync(connection, plan));
            return await connection.ExecuteScalarAsync<long>(
                """
                INSERT INTO recordings (name, subject, request_id, body) VALUES (@name, @subject, @requestId, @body)
                RETURNING id
                """,
                new { name = $"{name}", subject = $"{name.Subject}", requestId, body = recording.ToByteArray() });
        });
        var copy = original with { Id = id };
        foreach (var source in recording.Sources)
        {
            var (chunks, run) = (new ChunkTable(copy, source.Id), new ChunkBuilder());
            await foreach (var batch in from.BatchesOf(original, source, token))
            {
                if (run.IsFull)
                {
                    await sql.WriteAsync(recording: null, chunks.PrepareInsert(run.Build()));
                    run = new();
                }

                run.Add(batch.ToByteArray());
            }

            if (run.Count > 0)
            {
                await sql.WriteAsync(recording: null, chunks.PrepareInsert(run.Build()));
            }

            await to.Store.Get<OutlineBuilder>().CatchUpAsync(copy, source, token);
        }
    }
}
