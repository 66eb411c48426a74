using CardioMesh.Core.Signals;

namespace CardioMesh.Tilt.Experiments;

/// <summary>A made-up arterial waveform: each pulse climbs, then drains away under a dicrotic wave.</summary>
/// <param name="Rate">Samples per second.</param>
public sealed record SimulatedPressure(double Rate)
{
    private const double UpstrokeSeconds = 0.12;
    private const double DrainSeconds = 0.35;

    /// <summary>The dicrotic wave's height, as a share of the pulse's.</summary>
    public double Dicrotic { get; init; } = 0.15;

    /// <param name="feet">When each pulse starts, rising.</param>
    /// <param name="pressures">The systolic and the diastolic pressure of the pulse at a time, in mmHg.</param>
    public Series Of(double[] feet, Func<double, (double Systolic, double Diastolic)> pressures)
    {
        var start = Math.Floor(feet[0] - 0.5);
        var times = Interpolation.Grid(start, 1 / Rate, (int)((feet[^1] + 0.6 - start) * Rate));
        return new Series("bp", "mmHg", times, Array.ConvertAll(times, At));

        double At(double time)
        {
            var next = Interpolation.CountUpTo(feet, time);
            var foot = next == 0 ? feet[0] - 2 : feet[next - 1];
            var end = next < feet.Length ? feet[next] : foot + 1;
            var (systolic, diastolic) = pressures(foot);
            var since = time - foot;
            if (since < UpstrokeSeconds)
            {
                return diastolic + (systolic - diastolic) * (1 - Math.Cos(Math.PI * since / UpstrokeSeconds)) / 2;
            }

            // The run-off is scaled to arrive at the next diastolic pressure.
            var floor = pressures(end).Diastolic;
            var (left, leftAtEnd) = (RunOff(since, end - foot), RunOff(end - foot, end - foot));
            return floor + (systolic - floor) * (left - leftAtEnd) / (1 - leftAtEnd);
        }
    }

    private double RunOff(double since, double interval)
    {
        var (falling, wave) = (since - UpstrokeSeconds, (since - Math.Min(0.4, 0.7 * interval)) / 0.05);
        return Math.Exp(-falling * falling / (falling + 0.05) / DrainSeconds) + Dicrotic * Math.Exp(-wave * wave);
    }
}
