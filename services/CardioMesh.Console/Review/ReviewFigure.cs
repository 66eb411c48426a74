using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;
using CardioMesh.Web.Traces;

namespace CardioMesh.Web.Review;

/// <summary>
/// What an analysis read, on the recording's own clock, where a person marks it: every sample, the excluded ones, the
/// onsets or other times that belong to the recording, and the fit beside the one before.
/// </summary>
/// <param name="Times">Each with its option's label.</param>
internal sealed record ReviewFigure(
    TimeWindow Window,
    IReadOnlyList<Trace> Traces,
    IReadOnlyList<Exclusion> Exclusions,
    IReadOnlyList<Marker> Times,
    IReadOnlyList<Signal> Fit,
    IReadOnlyList<Signal> EarlierFit)
{
    /// <summary>They tell one option's times from another's.</summary>
    private static readonly Stroke[] Strokes = [Stroke.Solid, Stroke.Dashed, Stroke.Dotted, Stroke.Thin];

    /// <summary>Up to two responses, and then one work rate, of the channels that a rule reads.</summary>
    public static List<Trace> Choose(IEnumerable<Trace> traces, IEnumerable<string> read)
    {
        var wanted = read
            .SelectMany(name => traces.Where(trace => ChannelSelection.Selects(name, trace.Source, trace.Name)))
            .Distinct()
            .ToList();

        // Where the rule's channel is missing, what is there instead shows why it failed.
        var isInput = (wanted is [] ? traces : wanted).ToLookup(trace => SampleSelection.IsInflicted(trace.Name));
        return [.. isInput[false].Take(2), .. isInput[true].Take(1)];
    }

    public Figure Draw(double width)
    {
        var time = new Axis("Time in the recording (s)") { Min = Window.From, Max = Window.To };
        var labels = Times.Select(marker => marker.Label).Distinct().ToList();
        var figure =
            new Figure($"Samples of {string.Join(", ", Traces.Select(trace => trace.Name))}.") { Width = width };
        foreach (var (index, trace) in Traces.Index())
        {
            var isInput = SampleSelection.IsInflicted(trace.Name);
            var title = ChannelText.Titled(trace.Name, trace.Unit);
            var panel = new Panel(time, title) { Height = isInput ? 70 : index == 0 ? 230 : 110 };
            _ = isInput
                ? panel.Line(trace.Times, trace.Values, ink: Ink.Black, stroke: Stroke.Thin)
                : Mark(panel, trace);
            foreach (var marker in Times)
            {
                var stroke = Strokes[labels.IndexOf(marker.Label) % Strokes.Length];
                panel.VerticalLine(marker.Time, index == 0 ? marker.Label : "", Ink.Green, stroke);
            }

            figure.Row(panel);
        }

        return figure;
    }

    private Panel Mark(Panel panel, Trace trace)
    {
        var spans = new SampleSelection([], Exclusions).ExcludedFrom(trace.Source, trace.Name);
        spans.ForEach(span => panel.Span(span.From, span.To, ink: Ink.Vermilion));
        var samples = trace.Times.Zip(trace.Values).ToLookup(sample => spans.Exists(span => span.Holds(sample.First)));
        if (trace.Name is "bp")
        {
            // A waveform's thinned samples are only its peaks and troughs, which say little unless they are joined.
            panel.Line(trace.Times, trace.Values, ink: Ink.Grey, stroke: Stroke.Thin);
        }
        else
        {
            Add(samples[false], "kept", Ink.Grey, Symbol.Dot);
        }

        Add(samples[true], "excluded", Ink.Vermilion, Symbol.Ring);
        Curves(EarlierFit, "earlier fit", Ink.Orange, Stroke.Dashed);
        Curves(Fit, "fit", Ink.Blue, Stroke.Solid);
        return panel;

        void Add(IEnumerable<(double Time, double Value)> some, string label, Ink ink, Symbol symbol) => panel.Points(
            some.Select(sample => sample.Time),
            some.Select(sample => sample.Value),
            some.Any() ? label : "",
            ink,
            symbol);

        void Curves(IEnumerable<Signal> curves, string label, Ink ink, Stroke stroke)
        {
            foreach (var curve in curves.Where(curve => ChannelSelection.Selects(curve.Name, trace.Source, trace.Name)))
            {
                panel.Line(curve.Times, curve.Values, label, ink, stroke);
            }
        }
    }
}
