using System.Numerics.Tensors;
using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Regression;
using CardioMesh.Fir.Tuning;

namespace CardioMesh.Fir.Bands;

/// <summary>
/// What a record says about its impulse response, whatever estimate is then reported. The hyperparameters are
/// uncertain too, and the best ones understate what the response could be. So the intervals come from an open fit: that
/// of the slowest and strongest prior which the data still support.
/// </summary>
internal sealed class IntervalModel
{
    /// <summary>The rise in deviance allowed to the decay and then the scale: two standard errors of each.</summary>
    private const double Rise = 4;

    /// <summary>The most by which a parametric fit's residuals raise the noise's variance.</summary>
    private const double MostRaised = 2;

    private readonly Posterior open;
    private readonly double freedom;
    private readonly CancellationToken cancellation;

    /// <param name="equations">May have more of an initial transient than those that were tuned.</param>
    public IntervalModel(NormalEquations equations, LikelihoodTuning tuning, Tuned best, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        var slowest = Slowest(tuning, best, equations.Order);
        var ratio = slowest.Profile.RatioAbove(slowest.Ratio, Rise);
        open = new Posterior(equations, slowest.Kernel.Factor(equations.Order), ratio, cancellation);
        (Noise, freedom) = NoiseEstimation.Of(open, cancellation);
    }

    public Autoregression Noise { get; }

    /// <summary>For a penalised estimate: the noise and the bias of the open fit, and the distance from it.</summary>
    /// <param name="parametric">
    /// The residuals of the first-order fit. A kernel that is tuned to a drift hides it from its own residuals, but not
    /// from these. They also hold whatever is truly not of first order, so they count only up to a limit.
    /// </param>
    public Uncertainty Around(double[] impulse, double[] parametric)
    {
        var regressors = open.Equations.Regressors;
        regressors.Centre(parametric);
        var seen = NoiseEstimation.Seen(parametric, regressors.RowCount, cancellation);
        var excess = seen.LongRunVariance / Noise.LongRunVariance;
        var noise = excess > 1 ? Noise with { Variance = Noise.Variance * Math.Min(excess, MostRaised) } : Noise;
        var distance = new double[impulse.Length];
        TensorPrimitives.Subtract(impulse, open.Impulse, distance);
        return new Uncertainty(impulse, Covariance(open, noise, open.NoiseVariance), distance, freedom);
    }

    /// <summary>For least squares of full rank, which has no bias.</summary>
    public Uncertainty AroundUnbiased(double[] impulse, Posterior unpenalised) =>
        new(impulse, Covariance(unpenalised, Noise, Noise.Variance), new double[impulse.Length], freedom);

    private static Tuned Slowest(LikelihoodTuning tuning, Tuned best, int order)
    {
        var slowest = best;

        // Past 0.3, the prior hardly falls within the order.
        for (var stretch = 1.1; (1 - slowest.Kernel.Decay) * order > 0.3; stretch *= stretch)
        {
            var slower = tuning.Evaluate(
                best.Kernel with { Decay = 1 - (1 - best.Kernel.Decay) / stretch }, near: slowest);
            if (!(slower.Deviance < best.Deviance + Rise))
            {
                break;
            }

            slowest = slower;
        }

        return slowest;
    }

    /// <summary>
    /// The noise gives SΦᵀΣΦS. The penalty's bias, for a response drawn from the prior, gives s²(S - SΦᵀΦS). For white
    /// noise they add up to the posterior's s²S.
    /// </summary>
    /// <param name="priorVariance">s², which turns the fit's ratio into the prior's scale.</param>
    private SquareMatrix Covariance(Posterior fit, Autoregression noise, double priorVariance)
    {
        var regressors = fit.Equations.Regressors;
        var excess = Gram.Of(regressors, noise.Autocovariance(Math.Min(regressors.Used.Length, 5000)), cancellation);
        excess.Add(-priorVariance, fit.Equations.Matrix);
        var covariance = fit.Spread
            .TimesTransposed(excess, symmetric: false, cancellation)
            .TimesTransposed(fit.Spread, symmetric: true, cancellation);
        covariance.Add(priorVariance, fit.Spread);
        return covariance;
    }
}
