using CardioMesh.Core.Signals;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Web.Traces;

/// <summary>
/// A strip for each quantity over one time axis. A prediction and its interval share the measurement's strip.
/// </summary>
internal sealed class TraceFigure
{
    private const int MaxStrips = 8;
    private const string Predicted = "_predicted";

    private static readonly string[] Bounds = ["_low", "_high"];

    private readonly TraceSet set;

    /// <param name="only">The one strip to draw, unless it names none.</param>
    public TraceFigure(TraceSet set, string only)
    {
        this.set = set;
        Strips =
        [
            .. set.Traces.GroupBy(trace => (Name: QuantityOf(trace), trace.Unit))
                .OrderBy(strip => !strip.Any(trace => trace.Name == "vo2" || trace.Name == "vo2" + Predicted))
                .ThenBy(strip => StandardChannels.UnitOf(strip.Key.Name) is null),
        ];
        var chosen = Strips.FindAll(strip => strip.Key.Name == only);
        Shown = [.. (chosen.Count > 0 ? chosen : Strips).Take(MaxStrips)];
    }

    public List<IGrouping<(string Name, string Unit), Trace>> Strips { get; }

    public List<IGrouping<(string Name, string Unit), Trace>> Shown { get; }

    public Figure Draw(double width)
    {
        var (from, to) = set.Window;
        var (unit, seconds) = set.Window.Length switch
        {
            > 3 * 3600 => ("h", 3600.0),
            > 3600 => ("min", 60.0),
            _ => ("s", 1.0),
        };
        var time = new Axis($"Time ({unit})") { Min = from / seconds, Max = to / seconds };
        var figure =
            new Figure($"Traces of {string.Join(", ", Shown.Select(strip => strip.Key.Name))}.") { Width = width };
        foreach (var (index, strip) in Shown.Index())
        {
            var height = Shown.Count == 1 ? 280 : index == 0 ? 150 : 84;
            var panel = new Panel(time, Axis.Titled(strip.Key.Name, strip.Key.Unit)) { Height = height };
            foreach (var (order, trace) in strip.Index())
            {
                var (label, ink, stroke) = LookOf(trace, order, strip);
                var times = trace.Times.ConvertAll(at => at / seconds);
                panel.Line(times, trace.Values, label, ink, stroke);
                var lone = LoneSamples(trace);
                panel.Points(lone.Select(at => times[at]), lone.Select(at => trace.Values[at]), ink: ink);
            }

            figure.Row(panel.Markers(set.Markers.Select(each =>
                new Marker { Time = each.Marker.Time / seconds, Label = index == 0 ? each.Marker.Label : "" })));
        }

        return figure;
    }

    /// <summary>Those between two gaps, which make no line.</summary>
    private static List<int> LoneSamples(Trace trace)
    {
        return [.. Enumerable.Range(0, trace.Values.Count).Where(at => IsGap(at - 1) && IsGap(at + 1))];

        bool IsGap(int at) => at < 0 || at >= trace.Values.Count || double.IsNaN(trace.Values[at]);
    }

    private static bool IsBound(Trace trace) =>
        Bounds.Any(end => trace.Name.EndsWith(Predicted + end, StringComparison.Ordinal));

    private static string QuantityOf(Trace trace) =>
        trace.Name.LastIndexOf(Predicted, StringComparison.Ordinal) is > 0 and var at
        && (IsBound(trace) || at + Predicted.Length == trace.Name.Length)
            ? trace.Name[..at]
            : trace.Name;

    private static (string Label, Ink Ink, Stroke Stroke) LookOf(Trace trace, int order, IEnumerable<Trace> strip) =>
        IsBound(trace) ? (trace == strip.First(IsBound) ? "its interval" : "", Ink.Orange, Stroke.Thin)
        : QuantityOf(trace) != trace.Name ? ("predicted", Ink.Vermilion, Stroke.Solid)
        : (strip.Count() > 1 ? trace.Source : "", order == 0 ? Ink.Blue : Inks.At(order + 1), Stroke.Thin);
}
