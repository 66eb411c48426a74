using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>How often the 95% intervals hold the truth, on simulated recordings.</summary>
internal sealed class FirCoverage : IMeasurement
{
    private static readonly Scenario Breaths = new("breaths") { Breathing = 0.3 };

    internal static readonly Scenario[] Scenarios =
    [
        new("white noise") { Runs = 500 },
        Breaths with { Name = "independent breaths", Breathing = 0 },
        Breaths with { Runs = 500 },
        Breaths with { Name = "breaths, 15 dB", Decibels = 15 },
        Breaths with { Name = "breaths, -12 dB", Decibels = -12 },
        Breaths with { Name = "breaths with a slow drift", Drift = 0.4, Runs = 200 },
        Breaths with { Name = "breaths, 100 s missing", Missing = 100 },
        Breaths with { Name = "breaths, tau doubled, delay 15 s", Slowness = 2, Delay = 15, Decibels = 10 },
        Breaths with { Name = "breaths, PRBS", Prbs = true, Delay = 10, Decibels = 6 },
        Breaths with { Name = "breaths, --step 5 --order 40", Options = new() { Step = 5, Order = 40 } },
        Breaths with { Name = "breaths, --step 0.5", Options = new() { Step = 0.5 } },
        Breaths with { Name = "breaths, --median 9", Options = new() { Median = 9 } },
        Breaths with { Name = "breaths, --kernel tc", Options = new() { Kernel = "tc" } },
        Breaths with { Name = "breaths, --preset stairs", Options = new() { Preset = "stairs" } },
        Breaths with { Name = "breaths, ridge", Options = new() { Estimator = "ridge", Order = 150 } },
        Breaths with { Name = "breaths, ls", Options = new() { Estimator = "ls", Order = 150 } },
        Breaths with { Name = "breaths, kernel-l1", Options = new() { Estimator = "kernel-l1", Order = 150 } },
    ];

    public string Name => "fir-coverage";

    public Task RunAsync()
    {
        Console.WriteLine(
            "| Simulated data | Runs | Gain | Mean response time | Step band | Impulse band | Gain's half-width |");
        Array.ForEach(Scenarios, Print);
        return Task.CompletedTask;
    }

    internal static void Print(Scenario scenario)
    {
        var random = new Random(1);
        var runs = Enumerable.Range(0, scenario.Runs).Select(_ => Run(scenario, random)).ToList();
        var shares = Enumerable.Range(0, 4).Select(column => $"{100 * runs.Average(run => run.Held[column]):0.0}%");
        Console.WriteLine(
            $"| {scenario.Name} | {scenario.Runs} | {string.Join(" | ", shares)} | "
            + $"{100 * runs.Select(run => run.HalfWidth).Median():0.0}% |");
    }

    private static (double?[] Held, double HalfWidth) Run(Scenario scenario, Random random)
    {
        var (truth, signals) = scenario.Simulate(random);
        var options = new FirOptions(scenario.Options) { Input = "speed" };
        var fit = Local.Fir.IdentifyFir(new() { Signals = signals, Options = options });
        var step = fit.Options.Step;

        // Where the response lies: later lags are 0 for all purposes, and would flatter or spoil the share.
        var lags = (int)Math.Min(fit.Impulse.Count, (truth.Delay + 4 * truth.Tau) / step);
        double?[] held =
        [
            Holds(fit.Gain, truth.Gain),
            Holds(fit.MeanResponseTime, truth.Tau + truth.Delay),
            Share(fit.StepBand, fit.Impulse.Count, lag => truth.StepAt(lag * step)),
            Share(fit.ImpulseBand, lags, lag => truth.StepAt(lag * step) - truth.StepAt((lag - 1) * step)),
        ];
        return (held, (fit.Gain.High - fit.Gain.Value) / truth.Gain);
    }

    private static double? Holds(Estimate estimate, double truth) =>
        estimate is null ? null : estimate.Low <= truth && truth <= estimate.High ? 1 : 0;

    private static double Share(FirBand band, int lags, Func<int, double> truth) =>
        Enumerable.Range(1, lags)
            .Average(lag => band.Low[lag - 1] <= truth(lag) && truth(lag) <= band.High[lag - 1] ? 1.0 : 0);
}
