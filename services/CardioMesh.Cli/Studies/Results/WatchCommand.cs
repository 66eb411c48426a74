using System.CommandLine;
using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Results;

internal sealed class WatchCommand : ClientCommand
{
    private readonly Option<bool> onlyNew = new("--new") { Description = "Skip the results that are already stored." };
    private readonly Option<string> after = new("--after")
    {
        Description = "Continue after the event that had this resumeToken in its JSON.",
        HelpName = "TOKEN",
    };
    private readonly NumberOption count = new("--count", "N", min: 1, max: int.MaxValue)
    {
        Description = "End after this many results. Default: go on until Ctrl+C.",
    };
    private readonly ScopeOptions scope;

    public WatchCommand()
        : base("watch", "Print the results of a study, a subject or a recording as they arrive.")
    {
        scope = ScopeOptions.OfAnyPart(this);
        Add(onlyNew);
        Add(after);
        Add(count);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new WatchRequest
        {
            Parent = scope.Read(parsed).Name,
            OnlyNew = parsed.GetValue(onlyNew),
            ResumeToken = parsed.GetValue(after) ?? "",
        };
        var arrivals = client.WatchAsync(request, cancellationToken).Where(response => response.Result is not null);
        await foreach (var arrival in arrivals.Take((int)(parsed.GetValue(count) ?? int.MaxValue)))
        {
            Print(parsed, arrival, () => ResultOutput.Print(arrival.Result));
        }

        return 0;
    }
}
