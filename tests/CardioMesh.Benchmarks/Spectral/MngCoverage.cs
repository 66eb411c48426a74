using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Spectral;

/// <summary>How often the 95% interval holds the true MNG, in simulated breath-by-breath tests.</summary>
internal sealed class MngCoverage : IMeasurement
{
    private const int Tests = 2000;

    private static readonly Scenario[] Scenarios =
    [
        new("PRBS, SD 90 mL/min, correlation 0.3"),
        new("independent breaths") { Breaths = new(90) },
        new("correlation 0.6") { Breaths = new(90, 0.6) },
        new("SD 200 mL/min") { Breaths = new(200, 0.3) },
        new("SD 30 mL/min, with a phase I") { Breaths = new(30, 0.3), QuickShare = 0.25 },
        new("a wandering baseline, SD 35 mL/min") { Wander = 35 },
        new("power known only at each breath") { InputAtBreaths = true },
        new("a moving average of 7 breaths") { Smoothing = 7 },
        new("PRTS") { Sequence = Pseudorandom.Prts, Gain = 12 },
    ];

    public string Name => "mng-coverage";

    public Task RunAsync()
    {
        foreach (var (index, scenario) in Scenarios.Index())
        {
            Console.WriteLine($"| {scenario.Title} | {Run(scenario, 1, index)} | {Run(scenario, 2, index)} |");
        }

        return Task.CompletedTask;
    }

    private static string Run(Scenario scenario, int periods, int seed)
    {
        var random = new Random(2 * seed + periods);
        var protocol = new ExerciseProtocol(scenario.Sequence, periods: periods);
        var options = new MngOptions { Period = scenario.Sequence.Period, Starts = { protocol.WarmUp } };
        var outcomes = Enumerable.Range(0, Tests).Select(_ =>
        {
            var subject = scenario.Subject(tau: 15 + 35 * random.NextDouble());
            var request = new ComputeMngRequest
            {
                Signals = scenario.Simulate(subject, protocol, random),
                Options = options,
            };
            var mng = Local.Spectral.ComputeMng(request).Mng;
            var truth = subject.TrueMng(scenario.Sequence);
            return (Holds: mng.HasLow && mng.Low <= truth && truth <= mng.High, HalfWidth: (mng.High - mng.Low) / 2);
        }).ToList();
        return $"{100.0 * outcomes.Count(one => one.Holds) / Tests:0.0}% | "
            + $"±{outcomes.Select(one => one.HalfWidth).Median():0.0}";
    }

    private sealed record Scenario(string Title)
    {
        public Pseudorandom Sequence { get; init; } = Pseudorandom.Prbs;

        public BreathSimulator Breaths { get; init; } = new(90, 0.3);

        public double Gain { get; init; } = 10;

        public double QuickShare { get; init; }

        public double Wander { get; init; }

        public bool InputAtBreaths { get; init; }

        public int Smoothing { get; init; } = 1;

        public SimulatedSubject Subject(double tau) =>
            new(
                500,
                new FirstOrder(Gain * (1 - QuickShare), tau, Delay: 15),
                new FirstOrder(Gain * QuickShare, Tau: 8));

        public SignalSet Simulate(SimulatedSubject subject, ExerciseProtocol protocol, Random random)
        {
            var times = Breaths.Times(0, protocol.Duration, random);
            var noise = Breaths.Noise(times.Length + Smoothing, random);
            var wander = new BreathSimulator(Wander, 0.97).Noise(times.Length, random);
            var response = subject.Response(protocol);
            var values = times.Select((time, i) => response(time) + noise[i..(i + Smoothing)].Average() + wander[i]);
            var power = InputAtBreaths
                ? new("power", "W", times, [.. times.Select(protocol.LevelAt)])
                : protocol.ToSeries("power");
            return new()
            {
                Channels = { power.ToSignal(), new Series("vo2", "mL/min", times, [.. values]).ToSignal() },
            };
        }
    }
}
