using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Windows;

/// <summary>Where a steady signal starts to change: the delay of the best curve that is level and then rises.</summary>
internal static class BreakPoint
{
    /// <summary>The least share of the variance that the change must explain.</summary>
    private const double MinExplained = 0.3;

    /// <summary>Seconds after the onset, or null where the signal does not clearly move the way expected.</summary>
    public static double? Find(
        Breath[] breaths, double from, double to, Bounds range, bool rises, CancellationToken cancellation)
    {
        Breath[] inside = [.. breaths.Where(breath => breath.Time > from && breath.Time <= to).OrderBy(b => b.Time)];
        var points = new FitPoints(inside.Times(), inside.Values(), Baseline: null);
        var model = new MonoModel(new(PhaseRole.Primary, range, Tau: new(1, 1000)), cancellation);
        if (!points.Support(model.MinPoints))
        {
            return null;
        }

        var fit = model.Fit(points).Best;
        var explained = 1 - fit.Rss / (points.Values.PopulationVariance() * points.Count);
        var moves = fit.Parameters[Curve.Amplitude(0)] * (rises ? 1 : -1) > 1e-6 * Math.Abs(points.Values[0]);
        return moves && explained > MinExplained ? fit.Parameters[Curve.Delay(0)] : null;
    }
}
