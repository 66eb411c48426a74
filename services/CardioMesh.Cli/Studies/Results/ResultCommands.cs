using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Results;

internal sealed class ListResultsCommand : ClientCommand
{
    private readonly Option<bool> current = new("--current")
    {
        Description = "Leave out those that are superseded, withdrawn or being redone.",
    };
    private readonly ScopeOptions scope;

    public ListResultsCommand()
        : base(
            "list",
            "List the results of a study, a subject or a recording.",
            example: "results list --study trial")
    {
        scope = ScopeOptions.OfAnyPart(this);
        Add(current);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new ListResultsRequest
        {
            Parent = scope.Read(parsed).Name,
            State = parsed.GetValue(current) ? ResultState.Current : ResultState.Unspecified,
        };
        var results = await client.FindResultsAsync(request, cancellationToken).ToListAsync(cancellationToken);
        Print(parsed, new ListResultsResponse { Results = { results } }, () =>
            Terminal.Table(["result", "rule", "when", "outcome", "verdict", "state"], results.Select(Row)));
        return 0;
    }

    private static string[] Row(Result result) =>
    [
        result.Name,
        result.Rule.Id,
        ResultOutput.Occasion(result),
        result.Failure?.Reason ?? "done",
        NoticeLists.QualityOf(ResultFields.OutcomeOf(result)) is { } quality ? QualityText.Of(quality.Verdict) : "",
        ResultStanding.Word(result),
    ];
}

internal sealed class ShowResultCommand : ClientCommand
{
    private readonly ResultArgument name = new();

    public ShowResultCommand()
        : base("show", "Print one result.", example: $"results show {ResultArgument.Example}") => Add(name);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new GetResultRequest { Name = parsed.GetRequiredValue(name) };
        var result = await client.Results.GetResultAsync(request, cancellationToken: cancellationToken);
        Print(parsed, result, () => ResultOutput.Print(result));
        return 0;
    }
}

internal sealed class RedoResultCommand : ClientCommand
{
    private readonly ResultArgument name = new();

    public RedoResultCommand()
        : base(
            "redo",
            "Run a result's analysis again, as after it was cancelled.",
            example: $"results redo {ResultArgument.Example}") => Add(name);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new RedoResultRequest { Name = parsed.GetRequiredValue(name) };
        var result = await client.Results.RedoResultAsync(request, cancellationToken: cancellationToken);
        Print(parsed, result, () => Terminal.Line($"{result.Name} is being redone."));
        return 0;
    }
}
