using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Kinetics;

/// <summary>The coverage of <c>mono</c> away from the standard test, one change at a time.</summary>
internal sealed class KineticsRobustness : IMeasurement
{
    public string Name => "kinetics-coverage-other";

    public Task RunAsync()
    {
        var standard = new StepSimulation(Repeats: 1, Correlation: 0.4);
        (string, StepSimulation)[] cases =
        [
            ("none", standard),
            ("noise SD 30", standard with { NoiseSd = 30 }),
            ("noise SD 220", standard with { NoiseSd = 220 }),
            ("tau 10-15 s", standard with { Taus = (10, 15) }),
            ("tau 50-80 s", standard with { Taus = (50, 80) }),
            ("a breath per 5 s", standard with { Interval = 5 }),
            ("a sample per second, correlation 0.8", standard with { Interval = 1, Correlation = 0.8 }),
            ("2% coughs", standard with { Coughs = 0.02 }),
            ("recovery", standard with { Amplitude = -1100, Options = new() { Direction = "off" } }),
            ("noise in proportion", standard with { Amplitude = 2000, Proportional = true }),
            ("recovery, noise in proportion", standard with { Amplitude = -2000, Proportional = true }),
            ("--interpolate", standard with { Options = new() { Interpolate = true } }),
            ("--ensemble --bin 5, three repeats", new(3, 0.4) { Options = new() { Ensemble = true, Bin = 5 } }),
            ("--moving-average 5", standard with { Options = new() { MovingAverage = 5 } }),
            ("drift under white noise, three repeats", new(3, 0.9) { NoiseSd = 50, WhiteSd = 100 }),
        ];
        Console.WriteLine("| change | tau | amplitude | delay | mean response time |");
        foreach (var (name, simulation) in cases)
        {
            var fits = simulation.Tests(1000).Select(test => (test.Tau, Fit: simulation.Fit(test.Breaths))).ToList();
            Coverage[] row =
            [
                new(fits.Select(test => (test.Tau, test.Fit?.Phases[0].Tau))),
                new(fits.Select(test => (simulation.Amplitude, test.Fit?.Phases[0].Amplitude))),
                new(fits.Select(test => (simulation.Delay, test.Fit?.Phases[0].Delay))),
                new(fits.Select(test => (simulation.Delay + test.Tau, test.Fit?.MeanResponseTime))),
            ];
            Console.WriteLine($"| {name} | {row[0]} | {string.Join(" | ", row[1..].Select(cell => cell.Percent))} |");
        }

        return Task.CompletedTask;
    }
}

/// <summary>The coverage of <c>bi</c> in heavy exercise, and that of <c>auto</c>'s tau.</summary>
internal sealed class KineticsBiCoverage : IMeasurement
{
    private const int Tests = 500;

    public string Name => "kinetics-coverage-bi";

    public Task RunAsync()
    {
        var slow = new FirstOrder(Gain: 400, Tau: 120, Delay: 120);
        Console.WriteLine(
            "| repeats | correlation | tau | amplitude | slow delay | slow tau | slow rise | auto: heavy | moderate |");
        foreach (var moderate in (StepSimulation[])[new(1, 0), new(1, 0.4), new(3, 0), new(3, 0.4)])
        {
            var heavy =
                moderate with { Amplitude = 1800, Slow = slow, Options = new() { Model = "bi", Duration = 360 } };
            var fits = heavy.Tests(Tests).Select(test => (test.Tau, heavy.Fit(test.Breaths)?.Phases)).ToList();
            Coverage[] others =
            [
                new(fits.Select(test => (heavy.Amplitude, test.Phases?[0].Amplitude))),
                new(fits.Select(test => (slow.Delay, test.Phases?[1].Delay))),
                new(fits.Select(test => (slow.Tau, test.Phases?[1].Tau))),
                new(fits.Select(test => (slow.StepAt(360), test.Phases?[1].RiseByEnd))),
            ];
            Console.WriteLine(
                $"| {heavy.Repeats} | {heavy.Correlation} | "
                + $"{new Coverage(fits.Select(test => (test.Tau, test.Phases?[0].Tau)))} | "
                + $"{string.Join(" | ", others.Select(cell => cell.Percent))} | {OfAuto(heavy)} | "
                + $"{OfAuto(moderate)} |");
        }

        return Task.CompletedTask;
    }

    private static Coverage OfAuto(StepSimulation simulation)
    {
        var auto = simulation with { Options = new KineticsOptions(simulation.Options) { Model = "auto" } };
        return new(auto.Tests(Tests).Select(test => (test.Tau, auto.Fit(test.Breaths)?.Phases[0].Tau)));
    }
}
