using CardioMesh.Core.Numerics;
using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Regression;
using MathNet.Numerics;

namespace CardioMesh.Fir.Tuning;

/// <summary>The hyperparameters that are fixed. The others are tuned.</summary>
/// <param name="Ratio">The kernel's scale over gamma.</param>
internal readonly record struct Given(double? Decay = null, double? Correlation = null, double? Ratio = null);

/// <summary>A kernel with its scale.</summary>
internal sealed record Tuned(Kernel Kernel, double Ratio, double Deviance, ScaleProfile Profile);

/// <summary>
/// Maximises the marginal likelihood: over the scale exactly, and over logit(decay) and atanh(correlation) by a grid
/// and then Newton's method from each of its lowest local minima.
/// </summary>
internal sealed class LikelihoodTuning(NormalEquations equations, CancellationToken cancellation)
{
    private static readonly Bounds DecayRange = new(-10, 20);
    private static readonly Bounds CorrelationRange = new(-10, 10);

    private readonly SquareMatrix spare = new(equations.Order);

    /// <param name="name">A kernel's, or <c>auto</c>.</param>
    public Tuned Tune(string name, Given given = default)
    {
        if (name == "auto")
        {
            return Kernel.Names.Select(each => Tune(each, given)).MinBy(tuned => tuned.Deviance)!;
        }

        var tunesCorrelation = name == "dc" && given.Correlation is null;
        var spacing = tunesCorrelation ? 1.5 : 1;
        List<(double[] Grid, Bounds Range)> axes = [];
        if (given.Decay is null)
        {
            // Up to a decay that leaves the last lags as free as the first.
            axes.Add((Generate.LinearRange(-1, spacing, Math.Log(equations.Order) + 3), DecayRange));
        }

        if (tunesCorrelation)
        {
            axes.Add(([-1, 0.5, 2, 3.5], CorrelationRange));
        }

        Tuned? best = null;
        foreach (var (start, minimum) in LocalMinima.Find([.. axes.Select(axis => axis.Grid)], spacing, At))
        {
            NewtonSearch.Minimize(
                point => At(point, minimum).Deviance, start, minimum.Deviance, [.. axes.Select(axis => axis.Range)]);
        }

        return best!;

        Tuned At(double[] point, Tuned? near)
        {
            var correlation = tunesCorrelation ? Math.Tanh(point[^1]) : name == "dc" ? given.Correlation ?? 0 : 0;
            var tried = Evaluate(
                new Kernel(name, given.Decay ?? SpecialFunctions.Logistic(point[0]), correlation), near, given.Ratio);
            best = best is null || tried.Deviance < best.Deviance ? tried : best;
            return tried;
        }
    }

    /// <param name="near">A similar kernel, if one has been evaluated.</param>
    /// <param name="ratio">Default: the best for this shape.</param>
    public Tuned Evaluate(Kernel kernel, Tuned? near, double? ratio = null)
    {
        // What is left out cannot show above rounding at any scale that the profile searches.
        var profile = new ScaleProfile(
            equations, kernel.Factor(equations.Order, negligible: 1e-20), spare, near, cancellation);
        var used = ratio ?? profile.BestRatio();
        return profile.Covers(used)
            ? new Tuned(kernel, used, profile.Deviance(used), profile)
            : Evaluate(kernel, null, ratio);
    }
}
