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
        ofBaseline = [.. all.Select(breath => breath.Time > 0 || transition.FitsBaseline ? 0.0 : 1)];
        ofWindow = [.. trend.At(all.Times()).Zip(ofBaseline, (scale, inBaseline) => scale * (1 - inBaseline))];
    }

    public SerialNoise Window { get; }

    /// <summary>The variance of the baseline's mean.</summary>
    public double OfBaseline => baseline.OfSum(ofBaseline, positions).Value / Math.Pow(ofBaseline.Sum(), 2);

    /// <summary>How many times serial correlation raises the variance of the window's mean.</summary>
    public double Inflation => Window.Correlation.OfSum(ofWindow, positions) / ofWindow.Sum(scale => scale * scale);

    /// <summary>One over the variance at each point, relative to that of <see cref="Window"/>.</summary>
    public double[] WeightsOf(FitPoints points) => Array.ConvertAll(trend.At(points.Times), scale => 1 / scale / scale);

    /// <param name="weights">One for each of the transition's breaths.</param>
    public EstimatedVariance OfSum(double[] weights) =>
        Window.OfSum(Product(weights, ofWindow), positions) + baseline.OfSum(Product(weights, ofBaseline), positions);

    private static double[] Product(double[] one, double[] other)
    {
        var product = new double[one.Length];
        TensorPrimitives.Multiply(one, other, product);
        return product;
    }
}
