using CardioMesh.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Results;

/// <summary>How closely a curve follows its points.</summary>
internal static class Goodness
{
    public static KineticsDiagnostics Of(FitOutcome outcome, double[] residuals)
    {
        var best = outcome.Fit.Best;
        var (runs, p) = RunsTest(residuals);
        var diagnostics = new KineticsDiagnostics
        {
            PointCount = residuals.Length,
            BaselineCount = outcome.BaselineCount,
            BaselineFitted = outcome.Points.Baseline is null,
            DroppedCount = outcome.Dropped.Length,
            Rmse = residuals.RootMeanSquare(),
            R = Correlation.Pearson(outcome.Points.Values, outcome.Fitted) is var r && double.IsFinite(r) ? r : 0,
            Runs = runs,
            StopReason = best.Free.Any(best.RestsOnBound) ? "converged-on-bound" : "converged",
        };
        if (p is not null)
        {
            diagnostics.RunsP = p.Value;
        }

        if (outcome.Noise is { } noise)
        {
            diagnostics.SerialCorrelation = noise.Window.Correlation.LagOne;
        }

        return diagnostics;
    }

    /// <summary>Wald and Wolfowitz's test on the signs, by its normal approximation.</summary>
    public static (int Runs, double? P) RunsTest(double[] residuals)
    {
        bool[] signs = [.. residuals.Where(residual => residual != 0).Select(residual => residual > 0)];
        var runs = signs.Where((sign, i) => i == 0 || sign != signs[i - 1]).Count();
        var above = signs.Count(sign => sign);
        var expected = 1 + 2.0 * above * (signs.Length - above) / signs.Length;
        var variance = (expected - 1) * (expected - 2) / (signs.Length - 1);
        return (runs, variance > 0 ? 2 * Normal.CDF(0, 1, -Math.Abs(runs - expected) / Math.Sqrt(variance)) : null);
    }
}
