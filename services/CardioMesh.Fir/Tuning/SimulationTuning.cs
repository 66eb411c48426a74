using CardioMesh.Core.Signals;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Regression;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static CardioMesh.Fir.FirParameters;

namespace CardioMesh.Fir.Tuning;

/// <summary>
/// Chooses the scale and decay that best recover simulated first-order systems, as Yu et al. (2020) do.
/// </summary>
internal static class SimulationTuning
{
    private const int Order = 300;
    private const double SignalToNoiseDecibels = 1;

    /// <summary>Twelve minutes of climbing (1) and descending (0) in turn, after half a minute's wait.</summary>
    private static readonly double[] Stairs =
        [
            .. new[] { 30, 120, 100, 80, 110, 70, 120, 90 }.SelectMany(
                (seconds, leg) => Enumerable.Repeat(leg % 2.0, seconds)),
        ];

    /// <summary>With the kernel and any gamma of a fit's options.</summary>
    public static TuneFirBySimulationResponse For(FirOptions options, CancellationToken cancellation)
    {
        var grid = new TuneFirBySimulationRequest
        {
            Kernel = options.Kernel,
            Scales = { SimulatedScales },
            Decays = { SimulatedDecays },
            Systems = SimulatedSystems,
            Seed = SimulationSeed,
        };
        return Run(options.HasGamma ? new(grid) { Gamma = options.Gamma } : grid, cancellation);
    }

    public static TuneFirBySimulationResponse Run(TuneFirBySimulationRequest options, CancellationToken cancellation)
    {
        var (random, everyRow) = (new Random(options.Seed), Array.ConvertAll(Stairs, _ => true));
        var regressors = new Regressors(Stairs, rest: 0, everyRow, Order, transient: [], cancellation);
        var systems = Enumerable.Range(0, options.Systems).Select(_ => Draw(regressors, random)).ToList();
        options.Gamma = options.HasGamma ? options.Gamma : systems.Average(system => system.NoiseVariance);

        // All systems share the input, so one factorisation serves them all.
        var equations = new NormalEquations(regressors, Stairs, cancellation);
        var grid = (from scale in options.Scales from decay in options.Decays select (scale, decay)).ToList();
        var fits = grid.ConvertAll(point =>
        {
            var factor = new Kernel(options.Kernel, point.decay).Factor(Order);
            var posterior = new Posterior(equations, factor, point.scale / options.Gamma, cancellation);
            return systems.Select(system => FitPercent.Of(system.Impulse, posterior.Solve(system.Right))).ToArray();
        });
        var candidates = Candidates.Rate(grid, fits);
        var best = candidates.MaxBy(candidate => candidate.MeanFitPercent)!;
        return new TuneFirBySimulationResponse
        {
            Scale = best.Scale,
            Decay = best.Decay,
            Candidates = { candidates },
            Options = options,
            Warnings = { Candidates.AtEdge(best.Decay, options.Decays) },
        };
    }

    private static (double[] Impulse, double[] Right, double NoiseVariance) Draw(Regressors regressors, Random random)
    {
        var system = new FirstOrder(
            Gain: ContinuousUniform.Sample(random, 5, 15), Tau: ContinuousUniform.Sample(random, 15, 25));
        double[] impulse = [.. Enumerable.Range(1, Order).Select(lag => system.StepAt(lag) - system.StepAt(lag - 1))];
        var clean = regressors.Convolve(impulse);
        var variance = clean.PopulationVariance() / Math.Pow(10, SignalToNoiseDecibels / 10);
        var noisy = Array.ConvertAll(clean, value => Normal.Sample(random, value, Math.Sqrt(variance)));
        regressors.Centre(noisy);
        return (impulse, regressors.Correlate(noisy), variance);
    }
}
