using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Results;

internal sealed class ListResultsCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ListResultsCommand()
        : base(
            "list",
            "List the results of a study, a subject or a recording.",
            example: "results list --study trial") =>
            scope = ScopeOptions.OfAnyPart(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var name = scope.Read(parsed).Name;
        var results = await client.ListResultsAsync(name, cancellationToken).ToListAsync(cancellationToken);
        Print(parsed, new ListResultsResponse { Results = { results } }, () =>
            Terminal.Table(["result", "rule", "when", "outcome", "verdict"], results.Select(Row)));
        return 0;
    }

    private static string[] Row(Result result) =>
    [
        result.Name,
        result.Rule.Id,
        ResultOutput.Occasion(result),
        result.Failure?.Reason ?? "done",
        NoticeLists.QualityOf(ResultFields.OutcomeOf(result)) is { } quality ? QualityText.Of(quality.Verdict) : "",
    ];
}

internal sealed class ShowResultCommand : ClientCommand
{
    private readonly Argument<string> name =
        new("NAME") { Description = "The result's name, as 'results list' shows it." };

    public ShowResultCommand()
        : base(
            "show",
            "Print one result.",
            example: "results show studies/trial/subjects/p1/recordings/visit-1/results/1") => Add(name);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new GetResultRequest { Name = parsed.GetRequiredValue(name) };
        var result = await client.Results.GetResultAsync(request, cancellationToken: cancellationToken);
        Print(parsed, result, () => ResultOutput.Print(result));
        return 0;
    }
}
