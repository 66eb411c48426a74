using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public static class StairsReport
{
    public static Report Of(GuideStairsResponse response, SignalSet? signals)
    {
        var options = response.Options;
        var panel = new Panel("Time (s)", "Heart rate (bpm)")
            .HorizontalLine(response.DescendAbove, "descend above", Ink.Vermilion, Stroke.Dashed)
            .HorizontalLine(response.ClimbBelow, "climb below", Ink.Green, Stroke.Dotted)
            .Markers(response.Cues);
        if (signals?.Channels.FirstOrDefault(signal => signal.IsSelectedBy(options.Channel)) is { } rate)
        {
            panel.Line(Enumerable.Range(0, rate.Values.Count).Select(rate.TimeAt), rate.Values);
        }

        return new Report("Stair cues")
        {
            Figure = new Figure("Heart rate, its zone and the cues.").Row(panel),
            Tables =
            [
                new(
                    "Cues",
                    ["time (s)", "cue"],
                    [.. response.Cues.Select(cue => new[] { $"{cue.Time:0.#}", cue.Label })]),
            ],
            Methods =
                $"The cue was to climb until heart rate exceeded {options.Upper}% of a maximum of {options.MaxHr:0.#} "
                + $"bpm, and then to descend until it was under {options.Lower}%.",
        };
    }
}
