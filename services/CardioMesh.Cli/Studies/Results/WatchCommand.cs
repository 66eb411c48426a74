using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Reports;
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
        : base(
            "watch",
            "Print the results and live cues of a study, a subject or a recording as they arrive.",
            example: "watch --study trial")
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
        var remaining = parsed.GetValue(count) ?? double.PositiveInfinity;
        await foreach (var arrival in client.WatchAsync(request, cancellationToken))
        {
            Print(parsed, arrival, () => Show(arrival));
            if (arrival.Result is not null && --remaining < 1)
            {
                break;
            }
        }

        return 0;
    }

    // Derived samples come too fast to read, so a person is shown only the markers among them.
    private static void Show(WatchResponse arrival)
    {
        foreach (var marker in arrival.Derived?.Markers ?? [])
        {
            Terminal.Line($"{arrival.Recording} at {marker.Time:0.#} s: {marker.Label}");
        }

        if (arrival.Replay is { } replay)
        {
            Terminal.Line($"{arrival.Recording}: {replay.Source} is being derived again, because its input changed.");
        }

        if (arrival.ResultChange is { } change)
        {
            Terminal.Line($"{change.Result} is now {ResultStanding.Word(new() { State = change.State })}.");
        }

        if (arrival.Result is { } result)
        {
            ResultOutput.Print(result);
        }
    }
}
