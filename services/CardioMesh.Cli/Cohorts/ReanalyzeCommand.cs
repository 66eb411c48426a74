using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

internal sealed class ReanalyzeCommand : ClientCommand
{
    private readonly ScopeOptions scope;
    private readonly Option<string> rule =
        new("--analyze") { Description = RuleText.Help, HelpName = "RULE", Required = true };
    private readonly IdOption id = new(
        "--id", "The rule's id, by which statistics pick its results. Default: from its options.");
    private readonly IdOption recording = new(
        "--recording", "Only recordings with this id. Default: all that suit the analysis.");
    private readonly IdOption site = new("--site", "Only this site's subjects.");

    public ReanalyzeCommand()
        : base(
            "reanalyze",
            "Analyse a study's closed recordings again, keeping the earlier results.",
            example: "reanalyze --study trial --analyze \"kinetics --onset 360 --phase1 15\" --id phase1-15")
    {
        scope = ScopeOptions.OfStudy(this);
        AddOptions(rule, id, recording, site);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new ReanalyzeStudyRequest
        {
            Parent = scope.Read(parsed).StudyName,
            Rule = RuleText.Parse(parsed.GetRequiredValue(rule)),
            RecordingId = parsed.GetValue(recording) ?? "",
            Site = parsed.GetValue(site) ?? "",
            RequestId = $"{Guid.NewGuid()}",
        };
        request.Rule.Id = parsed.GetValue(id) ?? request.Rule.Id;
        var started = await new CohortService.CohortServiceClient(client.Invoker)
            .ReanalyzeStudyAsync(request, cancellationToken: cancellationToken);
        Terminal.Note($"Started {started.Name}. It goes on if this command is ended.");

        var summary = await WaitAsync<ReanalysisSummary>(client, started, cancellationToken);
        Print(parsed, summary, () =>
        {
            Terminal.Line(
                $"Rule {summary.Rule}: {summary.RecordingCount:N0} recordings, of which {summary.FailureCount:N0} "
                + "failed.");
            Terminal.Line(
                $"Left out: {summary.OpenCount:N0} still open, {summary.UnsuitableCount:N0} without the channels.");
            Terminal.Warnings(summary.Warnings);
        });
        return summary is { RecordingCount: > 0, FailureCount: 0 } ? 0 : Failure.BadData;
    }
}
