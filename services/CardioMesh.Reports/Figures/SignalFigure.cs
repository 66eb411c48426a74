using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Reports.Figures;

/// <summary>A recording as it is: a strip for each channel over one time axis, with its markers.</summary>
public static class SignalFigure
{
    /// <param name="maxChannels">Standard channels come first, and those past this number are left out.</param>
    public static Figure Of(SignalSet signals, int maxChannels = 6)
    {
        var present = signals.Channels.Where(signal => signal.Values.Count > 0).ToList();
        var shown = present.OrderBy(signal => StandardChannels.UnitOf(signal.Name) is null).Take(maxChannels).ToList();
        var figure = new Figure($"{shown.Count} of the recording's {present.Count} channels.");
        var time = new Axis("Time (s)");
        foreach (var (index, signal) in shown.Index())
        {
            var name = present.Count(other => other.Name == signal.Name) > 1 ? signal.QualifiedName() : signal.Name;
            var times = Enumerable.Range(0, signal.Values.Count).Select(signal.TimeAt);
            figure.Row(new Panel(time, Axis.Titled(name, signal.EffectiveUnit())) { Height = 100 }
                .Line(times, signal.Values, stroke: Stroke.Thin)
                .Markers(signals.Markers.Select(marker => index == 0 ? marker : new Marker { Time = marker.Time })));
        }

        return figure;
    }
}
