using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Models.Piecewise;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Kinetics;

/// <summary>The plain fit and the three-phase search against SciPy's, on the same simulated breaths.</summary>
internal sealed class KineticsSpeed : IMeasurement
{
    public string Name => "kinetics-speed";

    public Task RunAsync()
    {
        using var python = new Python();
        python.Run("import kinetics");
        AveragingAccuracy.ImportReference(python);
        Mono(python, meanInterval: 2.6, "one repeat");
        Mono(python, meanInterval: 2.6 / 3, "three repeats");
        ThreePhases(python);
        return Task.CompletedTask;
    }

    private static void Mono(Python python, double meanInterval, string what)
    {
        const int count = 1000;
        var response = new FirstOrder(Gain: 1100, Tau: 30, Delay: 13);
        var breaths = Simulate(1);
        python.Set("t", breaths.Times);
        python.Set("y", breaths.Values);
        var theirs = python.Get<double[]>("[kinetics.fit_mono(t, y)[key][2] for key in ('estimate', 'half_width')]");
        var (tau, halfWidth) = PlainFit(breaths);
        Console.WriteLine($"{what}: tau {tau:F4} ± {halfWidth:F4} s against {theirs[0]:F4} ± {theirs[1]:F4} s");
        Race.Run($"{count} plain mono fits", () => Repeat(count, () => PlainFit(breaths)), Baseline(count), warmUps: 5);

        // Many records, because one that hints at a slow component costs the default analysis an average too.
        var records = Enumerable.Range(1, 20).Select(Simulate).ToList();
        foreach (var (k, record) in records.Index())
        {
            python.Set($"t{k}", record.Times);
            python.Set($"y{k}", record.Values);
        }

        python.Run($"records = [{string.Join(", ", records.Select((_, k) => $"(t{k}, y{k})"))}]");
        Race.Run(
            "300 whole default analyses",
            Analyses("mono", 15),
            () => python.Run("for one in 15 * records: kinetics.fit_mono(*one)"),
            warmUps: 10);
        Race.Run(
            "60 whole analyses by auto, against the reference's average",
            Analyses("auto", 3),
            () => python.Run("for one in 3 * records: averaging.fit_averaged(*one, end=240.0)"),
            warmUps: 4);

        Series Simulate(int seed) => new BreathSimulator(110, 0, meanInterval)
            .Simulate("vo2", time => 800 + response.StepAt(time), -120, 240, new Random(seed));

        Action Analyses(string model, int times)
        {
            var requests = records.ConvertAll(record => new FitKineticsRequest
            {
                Signals = new() { Channels = { record.ToSignal() } },
                Options = new() { Onsets = { 0 }, Model = model },
            });
            return () => Repeat(times, () => requests.ForEach(request => Local.Kinetics.FitKinetics(request)));
        }

        Func<TimeSpan> Baseline(int times) => () => python.Run($"for _ in range({times}): kinetics.fit_mono(t, y)");
    }

    /// <summary>
    /// All that the baseline does: the mean before the onset, the window, the fit and its t interval.
    /// </summary>
    private static (double Tau, double HalfWidth) PlainFit(Series breaths)
    {
        var (before, first) = (Interpolation.CountUpTo(breaths.Times, 0), Interpolation.CountUpTo(breaths.Times, 20));
        var fit =
            MonoExponential.Fit(breaths.Times[first..], breaths.Values[first..], breaths.Values[..before].Average());
        return (fit.Tau, Estimates.CriticalT(breaths.Count - first - 3) * Math.Sqrt(fit.Covariance[2, 2]));
    }

    private static void ThreePhases(Python python)
    {
        var bounds = new PhaseBounds(PhaseRole.Primary, Bounds.None, new(1, 1000));
        var model = new PiecewiseModel([bounds, bounds, bounds], draws: null, CancellationToken.None);
        var records = ((double Noise, double Slow)[])[(110, 450), (40, 450), (110, 0), (200, 250)];
        var points = records.Select((record, seed) =>
        {
            var breaths = new BreathSimulator(record.Noise)
                .Simulate("vo2", t => Truth(t, record.Slow), 0, 420, new(seed));
            python.Set($"t{seed}", breaths.Times);
            python.Set($"y{seed}", breaths.Values);
            return new FitPoints(breaths.Times, breaths.Values, Baseline: null);
        }).ToList();

        Repeat(20, () => points.ForEach(record => model.Fit(record)));
        foreach (var (k, record) in points.Index())
        {
            Race.Run(
                $"three phases, {record.Count} breaths, noise {records[k].Noise}, slow amplitude {records[k].Slow}",
                () => model.Fit(record),
                () => python.Run($"found = kinetics.fit_three_phases(t{k}, y{k})"),
                rounds: 3,
                warmUps: 1);
            Console.WriteLine(
                $"  sum of squares {model.Fit(record).Best.Rss / python.Get<double>("found['rss']"):F4} of theirs");
        }
    }

    private static double Truth(double time, double slow) =>
        800 + new FirstOrder(400, 9).StepAt(Math.Min(time, 20))
        + new FirstOrder(1500, 28, 20).StepAt(Math.Min(time, 150)) + new FirstOrder(slow, 160, 150).StepAt(time);

    private static void Repeat(int count, Action work)
    {
        for (var i = 0; i < count; i++)
        {
            work();
        }
    }
}
