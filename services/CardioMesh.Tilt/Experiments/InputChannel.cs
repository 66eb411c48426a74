using System.Numerics.Tensors;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Experiments;

/// <summary>Something that the table does, as logged or as rebuilt from events.</summary>
internal sealed record InputChannel(Series Series)
{
    /// <summary>Degrees. Less than this is a sensor's jitter.</summary>
    private const double LeastTilt = 3;

    public string Name => Series.Name;

    public bool IsAngle => Name == TableInputs.Angle;

    /// <summary>Stepping and stimulation switch at once, so each value holds until the next.</summary>
    public bool Holds => Name is TableInputs.Stepping or TableInputs.Fes;

    /// <summary>The standard input that a channel's name stands for, or else the name without its source.</summary>
    public static string KindOf(string input, TiltOptions options) =>
        options.FesRange.Count > 0 ? TableInputs.Fes : input[(input.LastIndexOf('/') + 1)..];

    /// <summary>
    /// The name of the standard input that moves: in its window, or else anywhere. Failing that, the first one present.
    /// </summary>
    public static string Guess(SignalSet? signals, TiltOptions given, Limits limits)
    {
        if (given.Events.Count > 0)
        {
            return TableInputs.Angle;
        }

        var present = TableInputs.All.Select(name => Logged(signals, name, limits)).OfType<InputChannel>().ToList();
        var moving = given.Window.Count > 0
            ? present.Find(input => input.MovesIn(TimeRange.Of(given.Window)))
            : present.Find(input => input.MovesIn(TiltProtocol.For(input.Name).Window))
                ?? present.Find(input => input.Spans(input.Series.Values));
        return moving?.Name
            ?? (given.Angles.Count > 0 ? TableInputs.Angle : present.FirstOrDefault()?.Name)
            ?? throw Refusals.NoInput();
    }

    public static InputChannel? Logged(SignalSet? signals, string name, Limits limits) =>
        signals.Find(name, limits) is { } series ? new InputChannel(Checked(series)) : null;

    public static InputChannel Of(SignalSet? signals, TiltOptions options, Limits limits)
    {
        if (options.Input == TableInputs.Angle && options.Angles.Count > 0)
        {
            IList<double> events = options.Events.Count > 0
                ? options.Events
                : AngleEvents.FromMarkers(signals?.Markers ?? []);
            return new InputChannel(AngleEvents.ToAngle(events, options.Angles));
        }

        var series = Checked(signals.Require(options.Input, limits));
        if (options.FesRange is [var least, var greatest])
        {
            var levels = Array.ConvertAll(series.Values, current => TableInputs.FesLevel(current, least, greatest));
            return new InputChannel(new Series(TableInputs.Fes, "0..1", series.Times, levels));
        }

        return new InputChannel(series);
    }

    public static Series Checked(Series series) =>
        series.Values.All(value => Math.Abs(value) <= 1e9) ? series : throw Refusals.Absurd(series.Name);

    /// <summary>
    /// On the models' grid. A sample outside the span counts only where the log is too sparse to do without it.
    /// </summary>
    public double[] Over(TimeRange span) => Over(span, 0, span.SampleCount);

    /// <summary>A part at a time, since a test span may be long.</summary>
    public bool MovesIn(TimeRange span)
    {
        const int part = 4096;
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var first = 0; first < span.SampleCount; first += part)
        {
            var levels = Over(span, first, Math.Min(part, span.SampleCount - first));
            least = Math.Min(least, TensorPrimitives.Min<double>(levels));
            greatest = Math.Max(greatest, TensorPrimitives.Max<double>(levels));
        }

        return Spans(least, greatest);
    }

    /// <summary>Whether the levels differ by more than jitter.</summary>
    public bool Spans(params double[] levels)
    {
        var (least, greatest) = (TensorPrimitives.Min<double>(levels), TensorPrimitives.Max<double>(levels));
        return greatest - least > (IsAngle ? LeastTilt : 1e-6 * (1 + Math.Abs(greatest)));
    }

    /// <summary>What the linear model is fed.</summary>
    public static double[] Drive(double[] levels, bool sigmoid) =>
        sigmoid ? Array.ConvertAll(levels, TableInputs.Sigmoid) : levels;

    private double[] Over(TimeRange span, int firstPoint, int pointCount)
    {
        var (first, count) = span.IndicesIn(Series).GetOffsetAndLength(Series.Count);
        var (end, times) = (first + count, Series.Times);
        var needsEarlier = count == 0 || times[first] > span.From + (Holds ? 0 : TimeRange.Slack);
        var needsLater = count == 0 || times[end - 1] < span.To - TimeRange.Slack;
        var used = Math.Max(first - (needsEarlier ? 1 : 0), 0)..Math.Min(end + (needsLater ? 1 : 0), Series.Count);

        // A switch at a point of the grid must not be missed by rounding.
        var lead = Holds ? 1e-9 : 0;
        double[] instants =
            [.. Enumerable.Range(firstPoint, pointCount).Select(point => span.From + point * Sampling.Step + lead)];
        return new Resampler { Holds = Holds }.At(times.AsSpan(used), Series.Values.AsSpan(used), instants);
    }
}
