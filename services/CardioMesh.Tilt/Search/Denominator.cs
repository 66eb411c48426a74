using System.Numerics;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>Stable poles, named as a physiologist would.</summary>
/// <param name="Tau">The time constant of the slowest pole, in seconds.</param>
/// <param name="Damping">The damping ratio of a pair, which overshoots below 1. Null for a single pole.</param>
internal readonly record struct Denominator(double Tau, double? Damping)
{
    public const double LeastTau = 0.5;
    public const double LeastDamping = 0.3;
    public const double GreatestDamping = 2.5;

    /// <summary>The ratio between neighbours of the grid, in time constant and in damping.</summary>
    public const double Spacing = 1.3;

    /// <summary>The slowest pole that still lets a first-order model settle in time.</summary>
    public static double GreatestTau(double settlingLimit, int delay) =>
        (settlingLimit - (delay + 1) * Sampling.Step) / -Math.Log(StepResponse.Band);

    public static IEnumerable<Denominator> Grid(int poles, double greatestTau) =>
        poles == 1
            ? Falling(greatestTau, LeastTau, Math.Sqrt(Spacing)).Select(tau => new Denominator(tau, null))
            : from tau in Falling(greatestTau, 4 * LeastTau, Spacing)
              from damping in Falling(GreatestDamping, LeastDamping, Spacing)
              select new Denominator(tau, damping);

    /// <summary>These poles alone, with a gain of 1.</summary>
    public TransferFunction Filter()
    {
        var slow = -Sampling.Step / Tau;
        if (Damping is not { } zeta)
        {
            return new TransferFunction([-Math.Exp(slow)], [1 - Math.Exp(slow)], Delay: 0, Offset: 0);
        }

        var root = Complex.Sqrt(zeta * zeta - 1);
        var scale = slow / (zeta - root.Real);
        var (one, other) = (Complex.Exp(scale * (zeta - root)), Complex.Exp(scale * (zeta + root)));
        var (a1, a2) = (-(one + other).Real, (one * other).Real);
        return new TransferFunction([a1, a2], [1 + a1 + a2], Delay: 0, Offset: 0);
    }

    private static IEnumerable<double> Falling(double from, double to, double ratio)
    {
        for (var value = from; value >= to; value /= ratio)
        {
            yield return value;
        }
    }
}
