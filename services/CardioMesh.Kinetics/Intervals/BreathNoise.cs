using System.Numerics.Tensors;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>The noise of a transition's raw breaths, estimated apart for the baseline and the window.</summary>
internal sealed class BreathNoise
{
    /// <summary>A shorter baseline borrows the window's correlation.</summary>
    private const int MinCountForCorrelation = 30;

    private readonly NoiseTrend trend;
    private readonly int[] positions;
    private readonly SerialNoise baseline;

    // How much of each kind of noise each breath has.
    private readonly double[] ofWindow;
    private readonly double[] ofBaseline;

    /// <param name="known">The correlation, where more breaths than these have shown it.</param>
    public BreathNoise(Transition transition, CurveFit fit, SerialCorrelation? known = null)
    {
        var (all, fitted, before) = (transition.Breaths, transition.Fitted, transition.Before);
        trend = new NoiseTrend(fit.Curve, fitted);
        double[] weights = [.. trend.At(fitted.Times()).Select(scale => 1 / scale)];
        Window = SerialNoise.Estimate(
            Product(fit.Curve.Residuals(fitted), weights),
            [.. fit.FreeSlopes(fitted.Times()).Select(column => Product(column, weights))],
            fitted.Positions(),
            known);

        var borrowed = before.Length < MinCountForCorrelation ? Window.Correlation : known;
        baseline = transition.FitsBaseline
            ? Window
            : SerialNoise.Estimate(before.Values(), [[.. before.Select(_ => 1.0)]], before.Positions(), borrowed);

        positions = all.Positions();
        (ofBaseline, ofWindow) = (new double[all.Length], trend.At(all.Times()));
        for (var i = 0; i < all.Length && !transition.FitsBaseline; i++)
        {
            (ofBaseline[i], ofWindow[i]) = all[i].Time > 0 ? (0, ofWindow[i]) : (1, 0);
        }
    }

    public SerialNoise Window { get; }

    /// <summary>The variance of the baseline's mean.</summary>
    public double OfBaseline => baseline.OfSum(ofBaseline, positions).Value / Math.Pow(ofBaseline.Sum(), 2);

    /// <summary>How many times serial correlation raises the variance of the window's mean.</summary>
    public double Inflation => Window.Correlation.OfSum(ofWindow, positions) / ofWindow.Sum(scale => scale * scale);

    /// <summary>One over the variance at each point, relative to that of <see cref="Window"/>.</summary>
    public double[] WeightsOf(FitPoints points) => Array.ConvertAll(trend.At(points.Times), scale => 1 / scale / scale);

    /// <summary>The variance of any combination of these weighted sums, given its coefficients.</summary>
    /// <param name="weights">For each sum, one for each of the transition's breaths.</param>
    public Func<double[], EstimatedVariance> OfCombinations(double[][] weights)
    {
        var inWindow = Window.OfCombinations(Array.ConvertAll(weights, sum => Product(sum, ofWindow)), positions);
        var inBaseline = baseline.OfCombinations(Array.ConvertAll(weights, sum => Product(sum, ofBaseline)), positions);
        return coefficients => inWindow(coefficients) + inBaseline(coefficients);
    }

    private static double[] Product(double[] one, double[] other)
    {
        var product = new double[one.Length];
        TensorPrimitives.Multiply(one, other, product);
        return product;
    }
}
