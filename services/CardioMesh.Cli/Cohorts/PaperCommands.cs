using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Formats;
using CardioMesh.Reports.Cohorts;
using CardioMesh.Server;
using CardioMesh.Transfer.Papers;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

internal sealed class PaperCommand : ClientCommand
{
    private readonly OutputOption output = new("--out", "FILE.zip", "The archive to write.") { Required = true };
    private readonly Option<string[]> outcomes = new("--outcome")
    {
        Description = "An outcome to compare, as 'stats fields' lists it. May be repeated. Default: the main ones.",
        HelpName = "FIELD",
    };
    private readonly Option<bool> unapproved = new("--unapproved")
    {
        Description = "Also use results that nobody has approved, unless their verdict is 'do not use'.",
    };
    private readonly ScopeOptions scope;

    public PaperCommand()
        : base(
            "paper",
            "Write a study's figures, workbook and methods, with the samples that reproduce them, as one archive.",
            example: "paper --study trial --out paper.zip")
    {
        scope = ScopeOptions.OfStudy(this);
        AddOptions(output, outcomes, unapproved);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (path, summary) = (output.ReadEndingIn([".zip"], parsed)!, new PaperSummary());
        var archive = new PaperArchive(client, AnalysisCatalog.Default, cancellationToken);
        var paper = await archive.GatherAsync(
            scope.Read(parsed).Name,
            new() { Outcomes = { parsed.GetValue(outcomes) ?? [] }, Unapproved = parsed.GetValue(unapproved) });
        await AtomicFile.WriteAsync(
            path, async file => summary = await archive.WriteAsync(paper, file, Path.GetFileName(path)));
        Print(parsed, summary, () =>
        {
            Terminal.Line($"Wrote {path}. Results: {summary.ResultCount:N0}. Left out: {summary.LeftOutCount:N0}.");
            Terminal.Warnings(summary.Warnings);
        });
        return 0;
    }
}

internal sealed class ReproduceCommand : LeafCommand
{
    private const int MaxListed = 20;

    private readonly Argument<string> archive = new("ARCHIVE")
    {
        Description = "An archive for a paper, or the folder that it was unpacked to.",
    };
    private readonly JsonOption json = new();

    public ReproduceCommand()
        : base(
            "reproduce",
            "Compute a paper's numbers again from its archive's samples, and compare them with its workbook.",
            example: "reproduce paper.zip")
    {
        Add(archive);
        Add(json);
        SetAction(RunAsync);
    }

    private static void Describe(Paper paper, PaperSummary summary)
    {
        foreach (var (title, statistics, _) in paper.Comparisons.Where(comparison => comparison.Statistics is not null))
        {
            Terminal.Line(title);
            Terminal.Tables(CohortTables.Of(statistics!).Where(table => table.Rows.Count > 0));
        }

        Terminal.Warnings(summary.Warnings);
        summary.Differences.Take(MaxListed).ToList().ForEach(Terminal.Line);
        Terminal.Line(
            $"Computed {summary.RecomputedCount:N0} results again from their samples. "
            + (summary.Differences is [] ? $"All {summary.NumberCount:N0} numbers agree with the workbook." : ""));
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        using var reproduction = new Reproduction(
            parsed.GetRequiredValue(archive),
            AnalysisCatalog.Default,
            new(new LocalInvoker(Settings.Limits), Settings.Limits, new(cancellationToken: cancellationToken)));
        var (paper, summary) = await reproduction.RunAsync();
        json.Print(parsed, summary, _ => Describe(paper, summary));
        return summary.Differences is []
            ? 0
            : new Failure(
                Failure.BadData,
                "NOT_REPRODUCED",
                $"{summary.Differences.Count:N0} numbers differ. If the archive is unchanged, run the release "
                + $"that wrote it: {paper.Manifest.Software}.").Report();
    }
}
