using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Reports;
using CardioMesh.Server;
using CardioMesh.Transfer;
using CardioMesh.Transfer.Import;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Studies;

internal sealed class ImportCommand : ClientCommand
{
    private readonly FolderOptions folder = new();
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Show where each file would go, and store nothing.",
    };
    private readonly ScopeOptions scope;

    public ImportCommand()
        : base(
            "import",
            "Store a folder's files in a study, naming subjects and visits from their paths. Safe to run again.",
            example: "import visits --study trial --dry-run")
    {
        Add(folder.Folder);
        scope = ScopeOptions.OfStudy(this);
        AddOptions([dryRun, .. folder.All]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (root, isDryRun) = (parsed.GetRequiredValue(folder.Folder), parsed.GetValue(dryRun));
        var (choices, pattern) = (folder.ChoicesOf(parsed), folder.PatternOf(parsed));
        var files = FolderFiles.In(root, folder.ReadingOf(parsed, cancellationToken)) is [_, ..] found
            ? found
            : throw RefusalException.BadData("NO_FILES", $"{root} holds no files.");
        var study = await StudyAsync(client, scope.Read(parsed), isDryRun, cancellationToken);
        var services = new LocalInvoker(Settings.Limits);
        var importer = await Importer.StartAsync(
            client, study, new(services, Settings.Limits, new(cancellationToken: cancellationToken)));
        importer.Pattern = pattern;
        ImportSummary summary;
        await using (new ProgressLine(() => $"{importer.DoneCount:N0} of {files.Count:N0} files"))
        {
            summary = await importer.RunAsync(new DirectoryInfo(root).Name, files, choices, isDryRun);
        }

        Print(parsed, summary, () => Describe(summary, isDryRun));
        var failed = summary.Files.Where(file => file.State == ImportState.Failed).ToList();
        failed.ForEach(file => new Failure(Failure.BadData, "", file.Problem).Report(file.Path));
        return failed is [] ? 0 : Failure.BadData;
    }

    private static async Task<Study> StudyAsync(
        CardioMeshClient client, Scope target, bool isDryRun, CancellationToken token)
    {
        try
        {
            return isDryRun
                ? await client.Studies.GetStudyAsync(new() { Name = target.Name }, cancellationToken: token)
                : await client.EnsureStudyAsync(target.Study, cancellationToken: token);
        }
        catch (RpcException missing) when (isDryRun && missing.StatusCode == StatusCode.NotFound)
        {
            Terminal.NoteWarnings([$"{target.Name} does not exist, and would be created."]);
            return new() { Name = target.Name };
        }
    }

    private static void Describe(ImportSummary summary, bool isDryRun)
    {
        Terminal.Table(
            ["file", "state", "subject", "site", "visit", "source", "channels", "protocol"],
            summary.Files.Select(file => new[]
            {
                file.Path, VisitText.Of(file.State), file.Subject, file.Site, file.Visit, file.Source,
                string.Join(' ', file.Channels.Take(6)) + (file.Channels.Count > 6 ? " ..." : ""), file.Protocol,
            }));
        var ofFiles =
            from file in summary.Files
            from warning in file.Warnings
            group file.Path by warning into paths
            select $"{paths.First()}{(paths.Count() > 1 ? $" and {paths.Count() - 1} more" : "")}: {paths.Key}";
        Terminal.Warnings(summary.Warnings.Concat(ofFiles));
        Terminal.Line($"Files {VisitText.CountsOf(summary)}.{(isDryRun ? " This dry run stored nothing." : "")}");
    }
}
