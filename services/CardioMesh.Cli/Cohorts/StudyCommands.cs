using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Reports.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

internal sealed class StudyStatisticsCommand : ClientCommand
{
    private readonly ScopeOptions scope;
    private readonly QuestionOptions question = new();
    private readonly ReportOptions reports = new();

    public StudyStatisticsCommand()
        : base(
            "study",
            "Describe and compare fields of a study's results.",
            example: "stats study --study trial --field \"kinetics.phases[0].tau\" --by site")
    {
        scope = ScopeOptions.OfStudy(this);
        AddOptions([.. question.All, .. reports.All]);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var study = scope.Read(parsed).StudyName;
        var files = reports.Read(parsed, [study]);
        var statistics = await new CohortService.CohortServiceClient(client.Invoker).ComputeStudyStatisticsAsync(
            new() { Parent = study, Options = question.Read(parsed).Options }, cancellationToken: cancellationToken);
        files?.Add(study, CohortReport.Of(statistics));
        files?.Write();
        Print(parsed, statistics, () => CohortView.Print(statistics));
        return 0;
    }
}

internal sealed class ListFieldsCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ListFieldsCommand()
        : base("fields", "List the fields and rules that a study's results hold.", "stats fields --study trial") =>
            scope = ScopeOptions.OfStudy(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var found = await new CohortService.CohortServiceClient(client.Invoker).ListCohortFieldsAsync(
            new() { Parent = scope.Read(parsed).StudyName }, cancellationToken: cancellationToken);
        Print(parsed, found, () =>
        {
            Terminal.Table(
                ["field", "kind", "unit", "subjects"],
                found.Fields.Select(field => new[] { field.Path, field.Kind, field.Unit, $"{field.SubjectCount}" }));
            Terminal.Table(["outcome", "field"], found.Outcomes.Select(field => new[] { field.Title, field.Path }));
            Terminal.Line($"Rules: {string.Join(", ", found.Rules.DefaultIfEmpty("none has a result yet"))}");
        });
        return 0;
    }
}
