using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>
/// How much noisier the window's start is than its end. Noise grows with the signal, so in recovery it is largest just
/// where tau is decided. The start is never taken to be quieter.
/// </summary>
internal sealed class NoiseTrend
{
    /// <summary>Chi-squared for a one-sided 10%: missing a noisier start costs more than imagining one.</summary>
    private const double CriticalChiSquared = 1.64;

    private readonly Curve curve;
    private readonly double[] ends;
    private readonly double growth;

    /// <summary>Takes the noise's log to follow the curve, and fits that slope by maximum likelihood.</summary>
    public NoiseTrend(Curve curve, Breath[] breaths)
    {
        var times = breaths.Times();
        this.curve = curve;
        ends = curve.At([times.Where(time => time > 0).DefaultIfEmpty().Min(), times.Max()]);
        var (residuals, remaining) = (curve.Residuals(breaths), Remaining(times));
        var best = GoldenSection.Minimize(Deviance, 0, 2, 0.01);
        growth = Deviance(0) - Deviance(best) > CriticalChiSquared ? best : 0;

        double Deviance(double rate) =>
            residuals.Length * Math.Log(residuals.Zip(remaining, (r, u) => r * r * Math.Exp(-2 * rate * u)).Sum())
            + 2 * rate * remaining.Sum();
    }

    /// <summary>The noise's size at each breath, relative to that at the window's end.</summary>
    public double[] At(Breath[] breaths) => [.. Remaining(breaths.Times()).Select(share => Math.Exp(growth * share))];

    /// <summary>The share of the window's change that is still to come: 1 at its start, 0 at its end.</summary>
    private double[] Remaining(double[] times)
    {
        var shares = curve.At(times).Select(level => (ends[1] - level) / (ends[1] - ends[0]));
        return [.. shares.Select(share => share > 0 ? Math.Min(share, 1) : 0)];
    }
}
