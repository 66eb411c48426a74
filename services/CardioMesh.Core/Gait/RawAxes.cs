using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Core.Gait;

/// <summary>
/// A hip accelerometer's three axes, in g, and the channels that follow from them. Each has a value at the end of every
/// whole second that has samples, which depends on the last <see cref="Memory"/> seconds alone.
/// </summary>
public sealed class RawAxes
{
    /// <summary>Seconds.</summary>
    public const double Memory = 4;

    /// <summary>Seconds over which the mean of an axis is taken for gravity.</summary>
    private const double GravitySeconds = 2;

    /// <summary>Samples a second. Brisk steps come at over 2 Hz.</summary>
    private const int LowestRate = 10;

    private readonly double[] times;
    private readonly double[][] axes;

    /// <exception cref="RefusalException">The axes are not in g, or are too slow to be raw.</exception>
    public RawAxes(Series x, Series y, Series z)
    {
        if (new[] { x, y, z }.FirstOrDefault(axis => axis.Unit is not ("g" or "")) is { } other)
        {
            throw RefusalException.BadData(
                "WRONG_UNIT",
                $"'{other.Name}' is in {other.Unit}. Raw axes must be in g: convert them, or correct their unit.");
        }

        (times, axes) = (x.Times, [x.Values, OnTimesOfX(y), OnTimesOfX(z)]);
        if (times.Length > 2 * LowestRate && !SecondEnds().Any())
        {
            throw RefusalException.BadData(
                "AXES_TOO_SLOW",
                $"The axes have under {LowestRate} samples a second, too few to show steps. Export the raw samples.");
        }

        double[] OnTimesOfX(Series axis) => axis.Times.AsSpan().SequenceEqual(x.Times) ? axis.Values : axis.At(x.Times);
    }

    public static IReadOnlyList<string> Channels { get; } = ["acc_x", "acc_y", "acc_z"];

    /// <summary>Null where an axis is missing.</summary>
    public static RawAxes? Find(SignalSet? signals, Limits limits) =>
        Channels.Select(name => signals.Find(name, limits)).ToArray() is [{ } x, { } y, { } z] ? new(x, y, z) : null;

    /// <summary>Those of the wanted channels that the signals lack, and that their axes give.</summary>
    public static List<Series> Derive(SignalSet? signals, IEnumerable<string> wanted, Limits limits)
    {
        var missing = wanted.Intersect(["acc", "cadence"])
            .Except(signals?.Channels.Where(signal => signal.Values.Count > 0).Select(signal => signal.Name) ?? [])
            .ToList();
        return missing.Count > 0 && Find(signals, limits) is { } axes
            ? missing.ConvertAll(name => name is "acc" ? axes.HipAcceleration() : axes.Cadence())
                .FindAll(series => series.Count > 0)
            : [];
    }

    /// <summary>The signals, with what <see cref="Derive"/> gives and a note of that.</summary>
    [return: NotNullIfNotNull(nameof(signals))]
    public static SignalSet? Complete(SignalSet? signals, IEnumerable<string> wanted, Limits limits, Notices notices)
    {
        var derived = Derive(signals, wanted, limits);
        derived.ForEach(series => NoteDerived(series.Name, notices));
        return derived is [] ? signals : new()
        {
            Channels = { signals!.Channels.Concat(derived.Select(series => series.ToSignal())) },
            Markers = { signals.Markers },
            Subject = signals.Subject,
        };
    }

    public static void NoteDerived(string channel, Notices notices) =>
        notices.Note("CHANNEL_DERIVED", $"There is no channel '{channel}', so it was derived from the raw axes.");

    /// <summary>The channel <c>acc</c>: the magnitude of the axes with gravity removed, averaged per second.</summary>
    public Series HipAcceleration() => PerSecond("acc", end =>
    {
        var gravity = Means(Before(end, GravitySeconds));
        var (first, count) = Before(end, 1).GetOffsetAndLength(times.Length);
        return Enumerable.Range(first, count).Average(
            i => double.Hypot(double.Hypot(axes[0][i] - gravity[0], axes[1][i] - gravity[1]), axes[2][i] - gravity[2]));
    });

    /// <summary>The channel <c>cadence</c>, from the peaks of the vertical acceleration. 0 without steps.</summary>
    public Series Cadence() => PerSecond("cadence", end =>
    {
        var recent = Before(end, Memory);
        return Steps.Cadence(times.AsSpan(recent), Vertical(recent));
    });

    /// <summary>Along gravity, or along the liveliest axis where the device has already removed gravity.</summary>
    private double[] Vertical(Range range)
    {
        var gravity = Means(range);
        var size = TensorPrimitives.Norm<double>(gravity);
        if (size < 0.5)
        {
            return axes.MaxBy(axis => TensorPrimitives.StdDev<double>(axis.AsSpan(range)))![range];
        }

        var vertical = new double[range.GetOffsetAndLength(times.Length).Length];
        foreach (var (index, axis) in axes.Index())
        {
            TensorPrimitives.MultiplyAdd(axis.AsSpan(range), gravity[index] / size, vertical, vertical);
        }

        return vertical;
    }

    private Series PerSecond(string channel, Func<double, double> valueAt)
    {
        double[] ends = [.. SecondEnds()];
        return new Series(
            channel, StandardChannels.UnitOf(channel)!, ends, Array.ConvertAll(ends, end => valueAt(end)));
    }

    /// <summary>One sample short is let pass, as the clock of a 10 Hz device wavers.</summary>
    private IEnumerable<double> SecondEnds() =>
        times.CountBy(time => Math.Floor(time) + 1)
            .Where(second => second.Value >= LowestRate - 1)
            .Select(second => second.Key);

    private double[] Means(Range range) =>
        Array.ConvertAll(axes, axis => TensorPrimitives.Average<double>(axis.AsSpan(range)));

    private Range Before(double end, double seconds) => CountBefore(end - seconds)..CountBefore(end);

    private int CountBefore(double time) => Interpolation.CountBefore(times, time);
}
