using System.Numerics.Tensors;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Tilt.Beats;

/// <summary>What a channel must be to count as a pressure waveform, and the channels that its beats give.</summary>
public static class Waveform
{
    public const string DefaultChannel = "bp";

    public static readonly string[] BeatChannels = ["hr", "sbp", "dbp"];

    /// <summary>20 Hz, with room for times that were rounded.</summary>
    private const double LongestPeriod = 0.056;

    /// <summary>Generous, since a wild sample only spoils its own beat. It keeps the arithmetic finite.</summary>
    public static bool IsPressure(double value) => Math.Abs(value) <= 1e9;

    public static void CheckValues(Series waveform)
    {
        if (waveform.Unit is not ("mmHg" or "") || !waveform.Values.All(IsPressure))
        {
            throw RefusalException.BadData(
                "NOT_PRESSURE",
                $"'{waveform.Name}' is not a pressure in mmHg. Choose another `channel`, or convert its unit.");
        }
    }

    /// <summary>Why the samples are too far apart to show a pulse, or null if they are not.</summary>
    public static string? RateFault(Series waveform)
    {
        double[] periods = [.. waveform.Times.Zip(waveform.Times.Skip(1), (time, next) => next - time)];
        var period = periods.Length > 0 ? ArrayStatistics.OrderStatisticInplace(periods, periods.Length / 2 + 1) : 0;
        return period > LongestPeriod
            ? $"'{waveform.Name}' is sampled at {1 / period:G3} Hz, and beats need a waveform of 20 Hz or more. "
                + "If it holds one value a beat, name it sbp or dbp."
            : null;
    }

    public static List<Beat> Beats(Series waveform, Limits limits, CancellationToken cancellation)
    {
        TiltMemory.CheckBeats(waveform, limits);
        CheckValues(waveform);
        if (RateFault(waveform) is { } fault)
        {
            throw RefusalException.BadData("RATE_TOO_LOW", fault);
        }

        limits.CheckAnalysisSamples(
            waveform.Times.Zip(waveform.Times.Skip(1), (time, next) => next - time)
                .Sum(period => period <= BeatDetector.GapSeconds ? period * PressureTrace.TicksPerSecond : 0));
        return BeatDetector.Detect(waveform, cancellation);
    }

    /// <summary>The good beats as one of <see cref="BeatChannels"/>.</summary>
    public static Series ChannelOf(IEnumerable<Beat> beats, string name)
    {
        var good = beats.Where(beat => beat.Good && (beat.HasHr || name != "hr")).ToList();
        var values = good.Select(beat => name switch { "hr" => beat.Hr, "sbp" => beat.Systolic, _ => beat.Diastolic });
        return new Series(name, StandardChannels.UnitOf(name)!, [.. good.Select(beat => beat.Time)], [.. values]);
    }

    public static string WhyNoBeats(Series waveform)
    {
        var range = TensorPrimitives.Max<double>(waveform.Values) - TensorPrimitives.Min<double>(waveform.Values);
        var cause =
            waveform.Times[^1] - waveform.Times[0] < 3 ? "is too short to hold two pulses. Record for longer"
            : range < 2 * PulseScanner.LeastRise
                ? $"is flat: it spans only {range:G2} mmHg. Check that the cuff was running and that the unit is mmHg"
                : "is flat or noisy, with no pulse that stands out. Check the cuff and the channel";
        return $"No beats were found, because '{waveform.Name}' {cause}.";
    }
}
