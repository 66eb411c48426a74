using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Core;
using CardioMesh.Server;
using CardioMesh.Storage.Archives;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;

namespace CardioMesh.Cli.Administration;

/// <summary>Like a backup, these work on the store itself: the one that <c>serve</c> would use.</summary>
internal abstract class ArchiveCommand : LeafCommand
{
    private readonly JsonOption json = new();

    /// <param name="done">Such as "Restored".</param>
    protected ArchiveCommand(string name, string description, string example, string done)
        : base(name, description, $"archive {name} {example}")
    {
        Add(json);
        SetAction(async (parsed, token) => json.Print(parsed, await RunAsync(parsed, token), manifest => Terminal.Line(
            $"{done} {manifest.Study}. Subjects: {manifest.SubjectCount:N0}, recordings: {manifest.RecordingCount:N0}, "
            + $"samples: {manifest.SampleCount:N0}.")));
    }

    protected Argument<string> Folder { get; } = new("FOLDER") { Description = "The archive." };

    protected Option<string?> Data { get; } = new("--data")
    {
        Description = "The server's data folder. Default: the store that the CARDIOMESH_ variables name.",
        HelpName = "DIR",
    };

    protected abstract Task<ArchiveManifest> RunAsync(ParseResult parsed, CancellationToken token);

    protected Task<OpenedStore> OpenStoreAsync(ParseResult parsed, bool mayBeNew = false)
    {
        var settings = Settings.Read<ServerSettings>();
        if (settings.Store.Postgres is { } postgres && parsed.GetValue(Data) is null)
        {
            return OpenedStore.OpenAsync(new PostgresDatabase(postgres));
        }

        settings = settings with { DataFolder = parsed.GetValue(Data) ?? settings.DataFolder };
        if (!mayBeNew && !File.Exists(settings.SqlitePath))
        {
            throw RefusalException.BadData("NO_STORE", $"There is no store at {settings.SqlitePath}. Check --data.");
        }

        Directory.CreateDirectory(settings.DataFolder);
        return OpenedStore.OpenAsync(new SqliteDatabase(settings.SqlitePath));
    }
}

internal sealed class CreateArchiveCommand : ArchiveCommand
{
    private readonly Option<string> target =
        new("--out") { Description = "A new folder.", HelpName = "DIR", Required = true };

    private readonly ScopeOptions scope;

    public CreateArchiveCommand()
        : base("create", "Write a finished study to a folder.", "--study trial --out trial-archive", "Archived")
    {
        scope = ScopeOptions.OfStudy(this);
        AddOptions(target, Data);
    }

    protected override async Task<ArchiveManifest> RunAsync(ParseResult parsed, CancellationToken token)
    {
        await using var store = await OpenStoreAsync(parsed);
        var study = ResourceName.ParseStudy(scope.Read(parsed).Name);
        return await new StudyArchives(store).CreateAsync(study, parsed.GetRequiredValue(target), token);
    }
}

internal sealed class VerifyArchiveCommand : ArchiveCommand
{
    public VerifyArchiveCommand()
        : base("verify", "Read a whole archive, and check it.", "trial-archive", "Verified") => Add(Folder);

    protected override Task<ArchiveManifest> RunAsync(ParseResult parsed, CancellationToken token) =>
        StudyArchives.VerifyAsync(parsed.GetRequiredValue(Folder), token);
}

internal sealed class FreeArchivedCommand : ArchiveCommand
{
    private readonly Option<bool> compact = new("--compact")
    {
        Description = "Also give the space back to the disk. Senders wait meanwhile. Default: the store reuses it.",
    };

    public FreeArchivedCommand()
        : base("free", "Delete a study from the store, if this archive holds all of it.", "trial-archive", "Freed")
    {
        Add(Folder);
        AddOptions(Data, compact);
    }

    protected override async Task<ArchiveManifest> RunAsync(ParseResult parsed, CancellationToken token)
    {
        await using var store = await OpenStoreAsync(parsed);
        var archives = new StudyArchives(store);
        return await archives.FreeAsync(parsed.GetRequiredValue(Folder), parsed.GetValue(compact), token);
    }
}

internal sealed class RestoreArchiveCommand : ArchiveCommand
{
    public RestoreArchiveCommand()
        : base("restore", "Put an archived study into a store.", "trial-archive --data other-data", "Restored")
    {
        Add(Folder);
        Add(Data);
    }

    protected override async Task<ArchiveManifest> RunAsync(ParseResult parsed, CancellationToken token)
    {
        await using var store = await OpenStoreAsync(parsed, mayBeNew: true);
        return await new StudyArchives(store).RestoreAsync(parsed.GetRequiredValue(Folder), token);
    }
}
