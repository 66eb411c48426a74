using System.Security.Cryptography;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Archives;

/// <summary>
/// An archive: a SQLite store that holds one study, a manifest and a description. Being a store, it is brought up to
/// date by the same migrations. That is done to a copy, so the folder itself never changes.
/// </summary>
internal sealed class ArchiveFolder : IAsyncDisposable
{
    private const int Version = 1;
    private const string StoreFile = "cardiomesh.db", ManifestFile = "manifest.json";

    private const string Description = """
        This folder is a CardioMesh archive of one study: its subjects, samples, corrections, results, models and audit
        entries. It holds no keys.

        manifest.json  The archive format's version, the study's name and size, and the SHA-256 of cardiomesh.db.
        cardiomesh.db  A SQLite database. The table schema_versions gives its format. Each column named body holds a
                       protobuf message of CardioMesh's API, but those of chunks and outlines hold compressed samples.

        To check it:            cardiomesh archive verify FOLDER
        To put it in a server:  cardiomesh archive restore FOLDER --data DATA_FOLDER
        To get plain tables:    restore it into a new data folder, serve that, and run cardiomesh export.

        """;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("cardiomesh-archive-");
    private OpenedStore? store;

    public StoredStudy Study { get; private set; } = null!;

    public ArchiveManifest Manifest { get; private set; } = new();

    private string ScratchFile => Path.Combine(scratch.FullName, StoreFile);

    public async Task StartAsync(ResourceName study) =>
        Study = new(store = await OpenedStore.OpenAsync(new SqliteDatabase(ScratchFile)), study);

    /// <summary>The manifest comes last, so a folder that has one is complete.</summary>
    public async Task SaveAsync(string folder, ArchiveManifest counts, CancellationToken token)
    {
        var file = Path.Combine(folder, StoreFile);
        await SqliteBackup.CopyAsync(ScratchFile, file);
        Manifest = new(counts) { Version = Version, Sha256 = await HashAsync(file, token) };
        await File.WriteAllTextAsync(Path.Combine(folder, "README.txt"), Description, token);
        var json = new JsonFormatter(JsonFormatter.Settings.Default.WithIndentation()).Format(Manifest);
        await File.WriteAllTextAsync(Path.Combine(folder, ManifestFile), $"{json}\n", token);
    }

    /// <returns>The hash of the study that it holds.</returns>
    /// <exception cref="RefusalException">It is no archive, or is damaged.</exception>
    public async Task<string> OpenAndVerifyAsync(string folder, CancellationToken token)
    {
        Manifest = await ReadManifestAsync(folder, token);
        File.Copy(Path.Combine(folder, StoreFile), ScratchFile);
        new FileInfo(ScratchFile).IsReadOnly = false;
        if (await HashAsync(ScratchFile, token) != Manifest.Sha256)
        {
            throw Damaged(folder, $"{StoreFile} does not match its checksum");
        }

        await StartAsync(ResourceName.ParseStudy(Manifest.Study, "study"));
        var (hash, counts) = await Study.DigestAsync(token);
        (counts.Version, counts.Sha256) = (Manifest.Version, Manifest.Sha256);
        return await Study.ExistsAsync() && counts.Equals(Manifest)
            ? hash
            : throw Damaged(folder, $"it does not hold what {ManifestFile} says");
    }

    public async ValueTask DisposeAsync()
    {
        await (store?.DisposeAsync() ?? ValueTask.CompletedTask);
        scratch.Delete(recursive: true);
    }

    private static async Task<ArchiveManifest> ReadManifestAsync(string folder, CancellationToken token)
    {
        string[] files = [ManifestFile, StoreFile];
        if (files.FirstOrDefault(file => !File.Exists(Path.Combine(folder, file))) is { } absent)
        {
            throw RefusalException.BadData("NOT_AN_ARCHIVE", $"{folder} has no {absent}. Name an archive's folder.");
        }

        try
        {
            var manifest = new JsonParser(JsonParser.Settings.Default.WithIgnoreUnknownFields(true))
                .Parse<ArchiveManifest>(await File.ReadAllTextAsync(Path.Combine(folder, ManifestFile), token));
            return manifest.Version <= Version
                ? manifest
                : throw RefusalException.BadData(
                    "ARCHIVE_TOO_NEW", $"The archive has format {manifest.Version}. Use a newer release.");
        }
        catch (IOException unreadable) when (unreadable is InvalidJsonException or InvalidProtocolBufferException)
        {
            throw Damaged(folder, $"{ManifestFile} cannot be read");
        }
    }

    private static async Task<string> HashAsync(string path, CancellationToken token)
    {
        await using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(file, token));
    }

    private static RefusalException Damaged(string folder, string how) =>
        RefusalException.BadData("ARCHIVE_DAMAGED", $"The archive {folder} is damaged: {how}. Use another copy.");
}
