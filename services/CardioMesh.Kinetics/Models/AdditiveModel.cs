using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>Rises that add up, each with its own delay.</summary>
internal sealed class AdditiveModel(PhaseBounds[] phases, CancellationToken cancellation) : IKineticsModel
{
    public CurveFit Fit(FitPoints points)
    {
        points.Require(3 * phases.Length + 1);
        var (problem, phase) = (new CurveProblem(points, piecewise: false), phases[0]);
        Bounds[] bounds = [points.Baseline is { } known ? Bounds.Fixed(known) : Bounds.None, Bounds.None, phase.Delay, phase.Tau];
        var baseline = points.Baseline ?? points.Values[0];
        var amplitude = points.Values[(points.Count / 2)..].Average() - baseline;
        var fits = (
            from delay in (double[])[5, 15, 25, 35, 50]
            from tau in (double[])[10, 40]
            select LevenbergMarquardt.Default.Minimize(problem, [baseline, amplitude, delay, tau], bounds, cancellation)).ToList();
        return new CurveFit(fits.MinBy(fit => fit.Rss)!, Piecewise: false, fits);
    }

    public CurveFit Refit(FitPoints points, CurveFit earlier)
    {
        var problem = new CurveProblem(points, piecewise: false);
        var best = LevenbergMarquardt.Default.Minimize(problem, earlier.Best.Parameters, earlier.Best.Bounds, cancellation);
        return new CurveFit(best, Piecewise: false, []);
    }
}
