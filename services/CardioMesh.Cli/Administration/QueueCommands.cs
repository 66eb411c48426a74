using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Administration;

internal sealed class ListQueueCommand : ClientCommand
{
    private readonly IdOption study = new("--study", "Only this study's. Default: every study's.");

    public ListQueueCommand()
        : base("list", "List the analyses that are due or running.", example: "queue list") => Add(study);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var parent = parsed.GetValue(study) is { } id ? new Scope(id).Name : "";
        var all = await Pages.JoinAsync(token => client.Queue.ListPendingAnalysesAsync(
            new() { Parent = parent, PageSize = 1000, PageToken = token }, cancellationToken: cancellationToken));
        Print(parsed, all, () =>
            Terminal.Table(["name", "recording", "site", "rule", "at", "state"], all.PendingAnalyses.Select(Row)));
        return 0;
    }

    private static string[] Row(PendingAnalysis pending) =>
    [
        pending.Name,
        pending.Recording,
        pending.Site,
        pending.Rule,
        pending.HasTriggerTime ? $"{pending.TriggerTime} s" : "",
        (pending.Running ? "running" : "due") + (pending.Redo ? " again" : ""),
    ];
}

internal sealed class CancelQueuedCommand : ClientCommand
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "Their names, as 'queue list' shows them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public CancelQueuedCommand()
        : base("cancel", "Cancel analyses that are due or running.", example: "queue cancel pendingAnalyses/7") =>
        Add(names);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        foreach (var name in parsed.GetRequiredValue(names))
        {
            var answer = await client.Queue.CancelPendingAnalysisAsync(
                new() { Name = name }, cancellationToken: cancellationToken);
            Print(parsed, answer, () =>
                Terminal.Line(answer.Cancelled ? $"Cancelled {name}." : $"{name} is not pending."));
        }

        return 0;
    }
}
