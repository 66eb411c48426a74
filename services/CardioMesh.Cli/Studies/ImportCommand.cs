using System.CommandLine;
using System.IO.Enumeration;
using CardioMesh.Analyses;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Server;
using CardioMesh.Transfer;
using CardioMesh.Transfer.Import;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Studies;

internal sealed class ImportCommand : ClientCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder, with any folders within it." };
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Show where each file would go, and store nothing.",
    };
    private readonly Option<string[]> subjects = Renaming("--subject", "subject");
    private readonly Option<string[]> visits = Renaming("--visit", "visit");
    private readonly Option<string[]> leftOut = new("--leave-out")
    {
        Description = "A subject, a visit or a file's path, as a dry run shows it, to leave out. May be repeated.",
        HelpName = "NAME",
    };
    private readonly IdOption site = new("--site", "The site of new subjects. It cannot be changed later.");
    private readonly ReadingOptions reading = new();
    private readonly ScopeOptions scope;

    public ImportCommand()
        : base(
            "import",
            "Store a folder's files in a study, naming subjects and visits from their paths. Safe to run again.",
            example: "import visits --study trial --dry-run")
    {
        Add(folder);
        scope = ScopeOptions.OfStudy(this);
        AddOptions([dryRun, site, subjects, visits, leftOut, .. reading.OfOneFile]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (root, isDryRun) = (parsed.GetRequiredValue(folder), parsed.GetValue(dryRun));
        var (files, choices) = (FilesIn(root, parsed, cancellationToken), ChoicesOf(parsed));
        var study = await StudyAsync(client, scope.Read(parsed), isDryRun, cancellationToken);
        var services = new LocalInvoker(Settings.Limits);
        var importer = await Importer.StartAsync(
            client, study, new(services, Settings.Limits, new(cancellationToken: cancellationToken)));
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

    private static Option<string[]> Renaming(string name, string what) => new(name)
    {
        Description = $"Correct a {what} that was guessed, or give one for a file's path. May be repeated.",
        HelpName = "FOUND=ID",
    };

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

    private static Dictionary<string, string> Pairs(ParseResult parsed, Option<string[]> option) =>
        (parsed.GetValue(option) ?? [])
            .Select(text => text.Split('=') is [var found, not "" and var id]
                ? (found, id)
                : throw RefusalException.BadOption(
                    option.Name[2..], $"{option.Name} takes what was found and its id, such as p1=p01, not '{text}'."))
            .GroupBy(pair => pair.found)
            .ToDictionary(same => same.Key, same => same.Last().id);

    /// <summary>Where nothing was found, any word of the path may stand for it.</summary>
    private static string Corrected(Dictionary<string, string> ids, string path, string found) =>
        (found is "" ? path.Split('/', '_', '-', ' ', '.') : [found])
            .Prepend(path)
            .Select(ids.GetValueOrDefault)
            .FirstOrDefault(id => id is not null) ?? "";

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

    private List<ImportFile> FilesIn(string root, ParseResult parsed, CancellationToken token)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.Hidden };
        var options = reading.ToReadOptions(parsed, token);
        var paths = new FileSystemEnumerable<string>(
            Directory.Exists(root) ? root : throw RefusalException.BadData("NO_FOLDER", $"There is no folder {root}."),
            (ref entry) => entry.ToSpecifiedFullPath(),
            search)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,

            // A link to a folder could lead in a circle.
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        List<ImportFile> files =
        [
            .. paths.Select(path => new ImportFile(
                Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/'),
                path,
                () => SignalFile.Read(path, options))),
        ];
        return files is [] ? throw RefusalException.BadData("NO_FILES", $"{root} holds no files.") : files;
    }

    private ImportChoices ChoicesOf(ParseResult parsed)
    {
        var (subjectIds, visitIds) = (Pairs(parsed, subjects), Pairs(parsed, visits));
        var unwanted = parsed.GetValue(leftOut);
        return (path, subject, visit) => new()
        {
            Subject = Corrected(subjectIds, path, subject),
            Visit = Corrected(visitIds, path, visit),
            Site = parsed.GetValue(site) ?? "",
            IsLeftOut = unwanted?.Intersect([path, subject, visit]).Any() == true,
        };
    }
}
