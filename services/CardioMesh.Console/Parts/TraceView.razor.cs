using CardioMesh.Web.Traces;

namespace CardioMesh.Web.Parts;

/// <summary>A recording's traces. An open one follows its last minutes, unless the link names another window.</summary>
public partial class TraceView
{
    private const int MaxMarkers = 30;
    private const double FollowedSeconds = 600;

    private TimeWindow whole;
    private TraceSet? traces;
    private TraceFigure? figure;

    /// <summary>The part of the query that gives the present window.</summary>
    private string Kept { get; set; } = "";

    private string Channel => Request.Input("channel");

    protected override async Task OnInitializedAsync()
    {
        if (TimeWindow.Of(Of.Recording) is not { } extent)
        {
            return;
        }

        whole = extent;
        var last = Request.Number("last")
            ?? (Of.Recording.CloseTime is null && Request.Input("last") == "" ? FollowedSeconds : null);
        (var window, Kept) = (Request.Number("from"), Request.Number("to"), last) switch
        {
            ({ } from, { } to, _) when TimeWindow.Between(from, to) is var fixedWindow =>
                (fixedWindow, fixedWindow.ToQuery()),
            (_, _, { } seconds) => (whole.Last(seconds), $"last={seconds}"),
            _ => (whole, "last=all"),
        };
        traces = await Loader.LoadAsync(Of, window, Request.Aborted);
        figure = new TraceFigure(traces, Channel);
    }

    private (string Title, string Query)[] Moves() =>
    [
        ("Earlier", Moved(shift: -0.75, scale: 1)),
        ("Later", Moved(shift: 0.75, scale: 1)),
        ("Zoom in", Moved(shift: 0, scale: 0.25)),
        ("Zoom out", Moved(shift: 0, scale: 4)),
        ("Last minute", "last=60"),
        ("Last 10 min", $"last={FollowedSeconds}"),
        ("All", "last=all"),
    ];

    private string Moved(double shift, double scale) => traces!.Window.Changed(shift, scale, whole).ToQuery();

    private string Link(string window, string channel) =>
        $"/{Of.Recording.Name}?{window}{(channel == "" ? "" : $"&channel={Uri.EscapeDataString(channel)}")}";
}
