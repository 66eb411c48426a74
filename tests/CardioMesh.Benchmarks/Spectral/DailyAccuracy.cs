using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Spectral;

/// <summary>Daily MNG on simulated days: against NumPy, against the same system's PRTS, and its memory.</summary>
internal sealed class DailyAccuracy : IMeasurement
{
    public string Name => "daily-accuracy";

    public Task RunAsync()
    {
        using var python = new Python();
        python.Run("from daily import daily_mng");
        foreach (var tau in new double[] { 15, 25, 35, 45, 60 })
        {
            var days = Enumerable.Range(1, 4).Select(seed => SimulatedDay.Of(seed, tau)).ToList();
            python.Set("acc", days.SelectMany(day => day.Acceleration));
            python.Set("vo2", days.SelectMany(day => day.Vo2));
            var numpy = python.Get<double>("daily_mng(list(zip(acc.reshape(4, -1), vo2.reshape(4, -1))))[0]");
            var (ours, prts) = (Analyze(days).Mng, PrtsMng(tau));
            Console.WriteLine(
                $"tau {tau} s: {ours.Value:F9} ({ours.Low:F1} to {ours.High:F1}), NumPy {numpy:F9}, "
                + $"PRTS {prts:F1}, bias {ours.Value - prts:+0.0;-0.0}");
        }

        var people = Enumerable.Range(0, 400).Select(person => Analyze(Days(4, first: 4 * person)).Mng).ToList();
        var longRun = people.Average(mng => mng.Value);
        Console.WriteLine(
            $"The interval holds the long-run value in "
            + $"{people.Count(mng => mng.Low <= longRun && longRun <= mng.High) / 4.0}% "
            + "of 400 sets of four days.");
        foreach (var count in new[] { 4, 64 })
        {
            Console.WriteLine(
                $"The state after {count} days has {Analyze(Days(count, first: 0)).State.Length:N0} bytes.");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<SimulatedDay> Days(int count, int first) =>
        Enumerable.Range(first, count).Select(seed => SimulatedDay.Of(seed, tau: 35, noise: 50));

    private static AnalyzeDailyResponse Analyze(IEnumerable<SimulatedDay> days) =>
        days.Aggregate(new AnalyzeDailyResponse(), (earlier, day) => Local.Daily.AnalyzeDaily(new()
        {
            Signals = new() { Channels = { Regular("acc", day.Acceleration), Regular("vo2", day.Vo2) } },
            State = earlier.State,
        }));

    private static double PrtsMng(double tau)
    {
        var walk = new ExerciseProtocol(Core.Protocols.Pseudorandom.Prts, [0.33, 0.48, 0.18], warmUp: 780)
            .ToSeries("acc");
        var vo2 = new FirstOrder(2400, tau).Simulate(walk.Values, step: 1);
        return Local.Spectral.ComputeMng(new()
        {
            Signals = new() { Channels = { walk.ToSignal(), Regular("vo2", vo2) } },
            Options = new() { Input = "acc", Period = 780, Starts = { 780 }, Band = "daily" },
        }).Mng.Value;
    }

    private static Signal Regular(string name, double[] values) =>
        new() { Name = name, Regular = new() { Rate = 1 }, Values = { values } };
}
