using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>
/// Coughs, swallows and sighs: breaths outside the 99.7% prediction band of a robust fit. That fit starts from a
/// running median, which no single breath can sway, and then rests on the breaths that lie near it.
/// </summary>
internal static class ErrantBreaths
{
    private const double Level = 0.997;
    private const double MadToSd = 1.4826;
    private const double TrustedWithinSds = 4;
    private const int Rounds = 3;

    /// <summary>With fewer, a curve can pass so close to most breaths that the ordinary rest look errant.</summary>
    private const int BreathsPerPhase = 10;

    /// <summary>The baseline and the window are judged apart, since their noise differs.</summary>
    public static Breath[] Find(Transition transition, IKineticsModel model, CancellationToken cancellation)
    {
        var before = transition.FitsBaseline ? [] : transition.Before;
        var level = before.Select(breath => breath.Value).Median();
        Breath[] errant = [.. Outside(before, [.. before.Select(breath => breath.Value - level)], parameterCount: 1)];
        var inWindow = InWindow(transition.Without(errant), model, cancellation);
        Breath[] all = [.. errant.Concat(inWindow).OrderBy(breath => breath.Position)];

        // A record that has no point to spare keeps them all.
        return FitPoints.Of(transition.Without(all)).Support(model.MinPoints) ? all : [];
    }

    private static IEnumerable<Breath> InWindow(
        Transition transition, IKineticsModel model, CancellationToken cancellation)
    {
        var points = FitPoints.Of(transition);
        var window = transition.Fitted.Where(breath => breath.Time > 0).ToArray();
        if (window.Length < BreathsPerPhase * model.Phases.Length)
        {
            return [];
        }

        var smooth = points.Values.Select((value, i) => points.Times[i] > 0 ? MedianAround(points.Values, i) : value);
        var fit = model.Sketch(points with { Values = [.. smooth] });
        var scores = fit.Curve.Residuals(window);
        Breath[]? earlier = null;
        for (var round = 0; round < Rounds; round++)
        {
            var limit = TrustLimit(scores);
            Breath[] suspects = [.. window.Where((_, i) => Math.Abs(scores[i]) > limit)];
            if (earlier?.SequenceEqual(suspects) == true)
            {
                break;
            }

            var trusted = FitPoints.Of(transition.Without(earlier = suspects));
            fit = fit.Refit(trusted, cancellation);
            scores = Standardize(window, suspects, trusted, fit);
        }

        return Outside(window, scores, parameterCount: 0);
    }

    /// <summary>Residuals brought to one variance: a fit is drawn to its own points, and unsure between them.</summary>
    private static double[] Standardize(Breath[] window, Breath[] suspects, FitPoints trusted, CurveFit fit)
    {
        var factors = new QrFactors(fit.FreeSlopes(trusted.Times));
        var slopes = fit.FreeSlopes(window.Times());
        var scales = new NoiseTrend(fit.Curve, window.Without(suspects)).At(window.Times());
        var scores = fit.Curve.Residuals(window);
        var (leverages, next) = (factors.Leverages(slopes), 0);
        for (var i = 0; i < scores.Length; i++)
        {
            var isSuspect = next < suspects.Length && suspects[next].Position == window[i].Position;
            next += isSuspect ? 1 : 0;
            scores[i] /= scales[i] * Math.Sqrt(isSuspect ? 1 + leverages[i] : Math.Max(1 - leverages[i], 0.05));
        }

        return scores;
    }

    private static IEnumerable<Breath> Outside(Breath[] breaths, double[] scores, int parameterCount)
    {
        var limit = TrustLimit(scores);
        double[] trusted = [.. scores.Where(score => Math.Abs(score) <= limit)];
        var freedom = trusted.Length - parameterCount;
        if (freedom < 3)
        {
            return [];
        }

        var sd = Math.Sqrt(TensorPrimitives.SumOfSquares<double>(trusted) / freedom);
        var band = Estimates.CriticalT(freedom, Level) * sd * Math.Sqrt(1 + (double)parameterCount / trusted.Length);

        // Where most values are equal, as with whole beats per minute, the noise is finer than the scale can show.
        var resolution = 1e-6 * ArrayStatistics.MedianInplace(Array.ConvertAll(breaths, one => Math.Abs(one.Value)));
        return sd > resolution ? breaths.Where((_, i) => Math.Abs(scores[i]) > band) : [];
    }

    private static double TrustLimit(double[] scores) =>
        TrustedWithinSds * MadToSd * ArrayStatistics.MedianInplace(Array.ConvertAll(scores, Math.Abs));

    private static double MedianAround(double[] values, int index)
    {
        // The median of five is that of the last and the middle two of the other four.
        var near = values.AsSpan(Math.Clamp(index - 2, 0, values.Length - 5), 5);
        var low = double.MaxNative(double.MinNative(near[0], near[1]), double.MinNative(near[2], near[3]));
        var high = double.MinNative(double.MaxNative(near[0], near[1]), double.MaxNative(near[2], near[3]));
        return double.MaxNative(double.MinNative(low, high), double.MinNative(double.MaxNative(low, high), near[4]));
    }
}
