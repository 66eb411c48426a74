using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>Coughs, swallows and sighs: breaths outside the 99.7% band around a robust fit.</summary>
internal static class ErrantBreaths
{
    private const double Level = 0.997;
    private const double MadToSd = 1.4826;
    private const double HuberLimit = 1.5;
    private const int HuberRounds = 8;

    /// <summary>The baseline and the window are judged apart, since their noise differs.</summary>
    public static Breath[] Find(Transition transition, IKineticsModel model)
    {
        var before = transition.FitsBaseline ? [] : transition.Before;
        var level = before.Select(breath => breath.Value).Median();
        Breath[] errant = [.. Outside(before, [.. before.Select(breath => breath.Value - level)], 1)];

        var points = FitPoints.Of(transition.Without(errant));
        var curve = RobustFit(points, model);
        Breath[] window = [.. transition.Fitted.Where(breath => breath.Time > 0)];
        return [.. errant.Concat(Outside(window, curve.Residuals(window), curve.Parameters.Length)).OrderBy(b => b.Position)];
    }

    /// <summary>Huber's fit, by pulling far values towards the curve, from a start that no single breath can sway.</summary>
    private static Curve RobustFit(FitPoints points, IKineticsModel model)
    {
        var fit = model.Fit(points with { Values = RunningMedian(points.Values) });
        for (var round = 0; round < HuberRounds; round++)
        {
            var fitted = fit.Curve.At(points.Times);
            var limit = HuberLimit * RobustSd(points.Values.Zip(fitted, (value, curve) => value - curve));
            double[] pulled = [.. points.Values.Zip(fitted, (value, curve) => Math.Clamp(value, curve - limit, curve + limit))];
            fit = model.Refit(points with { Values = pulled }, fit);
        }

        return fit.Curve;
    }

    private static double[] RunningMedian(double[] values) =>
    [
        .. values.Select((_, index) => values.Skip(Math.Min(index - 2, values.Length - 5)).Take(5).Median()),
    ];

    /// <summary>The median's scale finds the suspects; the others then give the band, as their spread is steadier.</summary>
    private static IEnumerable<Breath> Outside(Breath[] breaths, double[] residuals, int parameterCount)
    {
        var suspect = 4 * RobustSd(residuals);
        double[] ordinary = [.. residuals.Where(residual => Math.Abs(residual) <= suspect)];
        var freedom = ordinary.Length - parameterCount;
        if (freedom < 3)
        {
            return [];
        }

        var sd = Math.Sqrt(ordinary.Sum(residual => residual * residual) / freedom);
        var band = Estimates.CriticalT(freedom, Level) * sd * Math.Sqrt(1 + (double)parameterCount / ordinary.Length);

        // Where most values are equal, as with whole beats per minute, the noise is finer than the scale can show.
        var resolution = 1e-6 * breaths.Max(breath => Math.Abs(breath.Value));
        return sd > resolution ? breaths.Where((_, index) => Math.Abs(residuals[index]) > band) : [];
    }

    private static double RobustSd(IEnumerable<double> residuals) => MadToSd * residuals.Select(Math.Abs).Median();
}
