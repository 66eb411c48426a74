using CardioMesh.Core;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats.Channels;

/// <summary>Turns raw axes into <c>acc</c> and <c>cadence</c> as they come, holding only their last minute.</summary>
internal sealed class GaitReduction
{
    private const double BlockSeconds = 60;

    private readonly List<double> times = [];
    private readonly List<double>[] axes = [[], [], []];
    private readonly SampleBuffer ends = new(), acceleration = new(), cadence = new();
    private double doneUntil = double.NegativeInfinity;

    /// <summary>Of the two channels, those that the signals lack and their axes can give.</summary>
    public static List<Signal> MissingFrom(SignalSet signals, ReadOptions options)
    {
        try
        {
            var derived = RawAxes.Derive(signals, ["acc", "cadence"], new() { MaxAnalysisSamples = int.MaxValue });

            // The last second may not be full yet.
            var kept = options.IsGrowing ? ..^1 : ..;
            return derived.ConvertAll(
                series => (series with { Times = series.Times[kept], Values = series.Values[kept] }).ToSignal());
        }
        catch (RefusalException)
        {
            // The axes are stored all the same, and an analysis that needs them says what is wrong with them.
            return [];
        }
    }

    /// <param name="time">No earlier than the one before.</param>
    public void Add(double time, double x, double y, double z)
    {
        if (times.Count > 0 && time >= times[0] + BlockSeconds && Math.Floor(time) > times[^1])
        {
            Reduce();
        }

        times.Add(time);
        axes[0].Add(x);
        axes[1].Add(y);
        axes[2].Add(z);
    }

    public void AddTo(RawRecording recording)
    {
        if (times.Count > 0)
        {
            Reduce();
        }

        var axis = new TimeAxis(ends);
        recording.Add(new("acc", "g"), acceleration, axis);
        recording.Add(new("cadence", "steps/min"), cadence, axis);
    }

    private void Reduce()
    {
        double[] held = [.. times];
        var block = new RawAxes(SeriesOf(0), SeriesOf(1), SeriesOf(2));
        var (movement, steps) = (block.HipAcceleration(), block.Cadence());
        for (var second = Interpolation.CountBefore(movement.Times, doneUntil + 0.5); second < movement.Count; second++)
        {
            ends.Add(doneUntil = movement.Times[second]);
            acceleration.Add(movement.Values[second]);
            cadence.Add(steps.Values[second]);
        }

        var forgotten = Interpolation.CountBefore(held, Math.Floor(held[^1]) + 1 - RawAxes.Memory);
        Array.ForEach([times, .. axes], samples => samples.RemoveRange(0, forgotten));

        Series SeriesOf(int axis) => new(RawAxes.Channels[axis], "g", held, [.. axes[axis]]);
    }
}
