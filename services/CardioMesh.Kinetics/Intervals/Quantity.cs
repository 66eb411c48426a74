using CardioMesh.Kinetics.Models;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>Something to report, as a function of a curve's parameters.</summary>
internal sealed class Quantity(Func<Curve, double> of)
{
    /// <summary>Whether it belongs to a phase beside the primary one, which the data place only loosely.</summary>
    public bool OfMinorPhase { get; private init; }

    public static Quantity Parameter(int index) => new(curve => curve.Parameters[index]);

    public static Quantity MeanResponseTime(int phase) => new(curve => MeanTime(curve, phase));

    public static Quantity Rise(int phase, double time) => new(curve => curve.Rise(phase, time));

    public static Quantity Level(double time) => new(curve =>
    {
        var level = curve.Parameters[Curve.Baseline];
        for (var phase = 0; phase < curve.PhaseCount; phase++)
        {
            level += curve.Rise(phase, time);
        }

        return level;
    });

    /// <summary>From the baseline to the steady state that the primary phase tends to.</summary>
    public static Quantity AmplitudeUpTo(int primary) => new(curve =>
        curve.Parameters[Curve.Amplitude(primary)]
        + Enumerable.Range(0, primary).Sum(phase => curve.Rise(phase, double.PositiveInfinity)));

    /// <summary>
    /// The area between that steady state and the curve without its slow component, in value-seconds.
    /// </summary>
    public static Quantity Deficit(int primary) => new(curve =>
    {
        var area = curve.Parameters[Curve.Amplitude(primary)] * MeanTime(curve, primary);
        for (var phase = 0; phase < primary; phase++)
        {
            // A frozen phase never makes the rest of its rise, so it does not lack that while it runs.
            var reached = curve.Rise(phase, double.PositiveInfinity);
            var length = curve.Parameters[Curve.Delay(phase + 1)] - curve.Parameters[Curve.Delay(phase)];
            area += reached * MeanTime(curve, phase) - (curve.Parameters[Curve.Amplitude(phase)] - reached) * length;
        }

        return area;
    });

    public Quantity AsMinor() => new(of) { OfMinorPhase = true };

    public double At(Curve curve) => of(curve);

    /// <summary>By central differences: quantities are few and cheap, and this keeps each to its formula.</summary>
    public double[] Gradient(Curve curve)
    {
        var (at, gradient) = (curve.Parameters, new double[curve.Parameters.Length]);
        var shifted = curve with { Parameters = (double[])at.Clone() };
        for (var k = 0; k < at.Length; k++)
        {
            var delta = 1e-6 * (1 + Math.Abs(at[k]));
            shifted.Parameters[k] = at[k] + delta;
            var above = of(shifted);
            shifted.Parameters[k] = at[k] - delta;
            gradient[k] = (above - of(shifted)) / (2 * delta);
            shifted.Parameters[k] = at[k];
        }

        return gradient;
    }

    private static double MeanTime(Curve curve, int phase) =>
        curve.Parameters[Curve.Delay(phase)] + curve.Parameters[Curve.Tau(phase)];
}
