using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Preparation;
using CardioMesh.Fir.Regression;
using CardioMesh.Fir.Tuning;
using CardioMesh.V1;

namespace CardioMesh.Fir.Estimators;

/// <summary>An impulse response, and how it was found.</summary>
/// <param name="Quadratic">The fit without any L1 penalty.</param>
internal sealed record ImpulseFit(double[] Impulse, Posterior Quadratic, FirHyperparameters Hyperparameters);

/// <summary>Runs the estimator that the options name.</summary>
internal sealed class Estimation(
    FirData data, NormalEquations equations, FirOptions options, CancellationToken cancellation)
{
    private readonly LikelihoodTuning tuning = new(equations, cancellation);

    private readonly Given given = new(
        options.HasDecay ? options.Decay : null,
        options.HasCorrelation ? options.Correlation : null,
        options is { HasScale: true, HasGamma: true } ? options.Scale / options.Gamma : null);

    public NormalEquations Equations => equations;

    /// <summary>The terms of the initial transient that the estimate has.</summary>
    public int InitialTerms => equations.Regressors.Transient.Length;

    /// <summary>The intervals allow for one more, since a term too small to show may still be there.</summary>
    public int OpenTerms =>
        options.InitialState == "unknown" ? Math.Min(InitialTerms + 1, InitialTransient.MaxTerms(data)) : 0;

    /// <summary>What the data say with every hyperparameter free, whichever estimator was asked for.</summary>
    public IntervalModel IntervalModel => field ??= new IntervalModel(
        OpenTerms == InitialTerms ? equations : data.ToEquations(OpenTerms, cancellation), tuning, Free, cancellation);

    // A diagonal kernel takes the lags to be unrelated, which makes it far too sure of their sum.
    private Tuned Free => field ??= tuning.Tune(options.Kernel is "" or "di" ? "ss" : options.Kernel);

    private Posterior FreeFit =>
        field ??= new Posterior(equations, Free.Kernel.Factor(equations.Order), Free.Ratio, cancellation);

    /// <summary>
    /// With as much of an initial transient as the data show. A kernel that was tuned without it has taken some of it
    /// for response, so the question is asked again after each tuning.
    /// </summary>
    public static Estimation Of(FirData data, FirOptions options, CancellationToken cancellation)
    {
        var estimation = With(terms: 0);
        while (options.InitialState == "unknown" && estimation.TermsNeeded() is var terms
            && terms > estimation.InitialTerms)
        {
            estimation = With(terms);
        }

        return estimation;

        Estimation With(int terms) => new(data, data.ToEquations(terms, cancellation), options, cancellation);
    }

    public int TermsNeeded() => InitialTerms < InitialTransient.MaxTerms(data)
        ? InitialState.TermsNeeded(data, FreeFit, cancellation)
        : InitialTerms;

    public ImpulseFit Fit() => options.Estimator switch
    {
        "ls" => Unpenalised(),
        "ridge" => Ridge(),
        "kernel-l1" => Sparse(Smooth()),
        _ => Smooth(),
    };

    private ImpulseFit Unpenalised()
    {
        var (impulse, ridge) = LeastSquares.Solve(equations, cancellation);
        return new ImpulseFit(impulse, ridge, new FirHyperparameters());
    }

    private ImpulseFit Ridge()
    {
        var factor = KernelFactor.OfWeights(
            options.RidgeWeights.Count > 0 ? options.RidgeWeights : Enumerable.Repeat(1.0, equations.Order));
        var gamma = options.HasGamma
            ? options.Gamma
            : 1 / new ScaleProfile(equations, factor, spare: null, near: null, cancellation).BestRatio();
        var posterior = new Posterior(equations, factor, 1 / gamma, cancellation);
        return new ImpulseFit(posterior.Impulse, posterior, new() { Gamma = gamma, Deviance = posterior.Deviance });
    }

    private ImpulseFit Smooth()
    {
        var isFree = given == default && options.Kernel != "di";
        var (kernel, ratio, _, _) = isFree ? Free : tuning.Tune(options.Kernel, given);
        var posterior =
            isFree ? FreeFit : new Posterior(equations, kernel.Factor(equations.Order), ratio, cancellation);
        var gamma =
            options.HasGamma ? options.Gamma : options.HasScale ? options.Scale / ratio : posterior.NoiseVariance;
        var used = new FirHyperparameters
        {
            Kernel = kernel.Name,
            Scale = options.HasScale ? options.Scale : ratio * gamma,
            Decay = kernel.Decay,
            Gamma = gamma,
            Deviance = posterior.Deviance,
        };
        if (kernel.Name == "dc")
        {
            used.Correlation = kernel.Correlation;
        }

        return new ImpulseFit(posterior.Impulse, posterior, used);
    }

    private ImpulseFit Sparse(ImpulseFit smooth)
    {
        (smooth.Hyperparameters.Alpha, var impulse) = options.HasAlpha
            ? (options.Alpha, SparseSolver.Solve(smooth.Quadratic, options.Alpha, cancellation))
            : SparsePenalty.Choose(smooth.Quadratic, IntervalModel.Noise.LongRunVariance, cancellation);
        return smooth with { Impulse = impulse };
    }
}
