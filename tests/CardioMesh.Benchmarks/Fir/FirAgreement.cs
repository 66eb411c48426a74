using CardioMesh.Fir.Regression;
using CardioMesh.V1;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>
/// Estimates, likelihoods and impulse fits beside those of <c>tests/baselines/fir.py</c>, on the same data.
/// </summary>
internal sealed class FirAgreement : IMeasurement
{
    private const string Setup = """
        import fir, numpy as np
        from scipy import signal
        rng = np.random.default_rng(0)
        treadmill = [(*fir.simulate(rng), 300) for _ in range(20)]
        def other():
            order, hold = int(rng.integers(10, 120)), int(rng.choice([1, 5, 30]))
            u = np.repeat(rng.normal(size=600 // hold), hold) * 10 ** rng.uniform(-2, 2)
            lag = np.arange(order) / order
            g = np.exp(-lag * rng.uniform(1, 30)) * np.cos(lag * rng.uniform(0, 30)) * (lag >= rng.uniform(-0.1, 0.15))
            clean = fir.regressors(u, order) @ g
            noise = signal.lfilter([1], [1, -rng.uniform(0, 0.9)], rng.normal(size=len(u)))
            return u, clean + noise / noise.std() * clean.std() * 10 ** rng.uniform(-2, 0.5), g, order
        others = [other() for _ in range(40)]
        def fixed(u, y, order, name):
            phi = fir.regressors(u, order)
            return fir.solve(phi - phi.mean(axis=0), y - y.mean(), 200 * fir.kernel(name, order, 0.987, 0.9), 1000)
        """;

    public string Name => "fir-agreement";

    public Task RunAsync()
    {
        using var python = new Python();
        python.Run(Setup);
        Console.WriteLine(
            "| Draws | Kernel | Fixed: largest relative difference | Deviance less the baseline's: least, largest | "
            + "Median impulse fit | The baseline's |");
        foreach (var set in (string[])["treadmill", "others"])
        {
            foreach (var kernel in (string[])["ss", "tc", "dc", "di"])
            {
                var runs = Enumerable.Range(0, python.Get<int>($"len({set})"))
                    .Select(i => Run(python, $"{set}[{i}]", kernel))
                    .ToList();
                Console.WriteLine(
                    $"| {set} | {kernel} | {runs.Max(run => run.Difference):0.0e0} | "
                    + $"{runs.Min(run => run.Deviance):0.0e0}, {runs.Max(run => run.Deviance):0.0e0} | "
                    + $"{runs.Select(run => run.Ours).Median():0.0}% | "
                    + $"{runs.Select(run => run.Theirs).Median():0.0}% |");
            }
        }

        return Task.CompletedTask;
    }

    private static (double Difference, double Deviance, double Ours, double Theirs) Run(
        Python python, string draw, string kernel)
    {
        python.Run($"u, y, g, order = {draw}; tuned = fir.identify(u, y, order, '{kernel}')");
        var (input, output, truth) = (python.Get<double[]>("u"), python.Get<double[]>("y"), python.Get<double[]>("g"));
        var options = new FirOptions { Kernel = kernel, Order = truth.Length, InitialState = "steady" };
        var tuned = Local.Fir.IdentifyFir(Scenario.Request(input, output, options));
        (options.Scale, options.Decay, options.Gamma) = (200, 0.987, 1000);
        if (kernel == "dc")
        {
            options.Correlation = 0.9;
        }

        double[] ours = [.. Local.Fir.IdentifyFir(Scenario.Request(input, output, options)).Impulse];
        var theirs = python.Get<double[]>($"fixed(u, y, order, '{kernel}')");
        return (
            Distance.Chebyshev(ours, theirs) / theirs.MaximumAbsolute(),
            tuned.Hyperparameters.Deviance - python.Get<double>("tuned['cost']"),
            FitPercent.Of(truth, [.. tuned.Impulse]),
            FitPercent.Of(truth, python.Get<double[]>("tuned['impulse']")));
    }
}
