using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Kinetics;

/// <summary><c>auto</c> and <c>mono</c> on known curves under real noise, beside the reference's average.</summary>
internal sealed class AveragingAccuracy : IMeasurement
{
    public string Name => "kinetics-real-noise";

    /// <summary>The reference lies beside the real recordings.</summary>
    public static void ImportReference(Python python) => python.Run(
        "import os, sys; sys.path.append(os.path.join(os.environ['CARDIOMESH_TEST_DATA'], '..', 'reference'))\n"
        + "import averaging");

    public Task RunAsync()
    {
        using var python = new Python();
        ImportReference(python);
        var noises = RealBreathNoise.Stretches(stride: 30).ToList();
        Console.WriteLine($"{noises.Count} stretches of noise, each under two curves of each kind");
        Console.WriteLine(
            "| curves | method | tau covered | tau RMSE (s) | bias (s) | amplitude covered | says slow |");
        string[] kinds = ["moderate", "heavy", "slow", "recovery", "heavy recovery"];
        foreach (var (seed, kind) in kinds.Index())
        {
            var (random, direction) = (new Random(seed + 1), kind.Contains("recovery") ? "off" : "on");
            var tests = noises.Concat(noises).Select(noise => RealBreathNoise.Step(noise, kind, random)).ToList();
            Print("auto", test => Ours(test, "auto", direction));
            if (kind is "moderate" or "heavy")
            {
                Print("mono", test => Ours(test, "mono", direction));
                Print("mono to 240 s", test => Ours(test, "mono", direction, duration: 240));
                Print("reference", test => Theirs(python, test));
            }

            void Print(string method, Func<Series, Finding> fit)
            {
                var all = tests.ConvertAll(test => (Truth: test.Primary, Found: fit(test.Breaths)));
                var refused = all.RemoveAll(one => one.Found is null);
                var errors = all.ConvertAll(one => one.Found.Tau.Value - one.Truth.Tau);
                Console.WriteLine(
                    $"| {kind} | {method} "
                    + $"| {all.Average(one => Holds(one.Found.Tau, one.Truth.Tau)):P1} "
                    + $"| {Math.Sqrt(errors.Average(error => error * error)):F2} | {errors.Average():F1} "
                    + $"| {all.Average(one => Holds(one.Found.Amplitude, one.Truth.Gain)):P1} "
                    + $"| {all.Average(one => one.Found.SaysSlow ? 1 : 0):P1} |"
                    + (refused > 0 ? $" {refused} refused" : ""));
            }
        }

        return Task.CompletedTask;
    }

    private static int Holds(
        Estimate estimate, double truth) => estimate.Low <= truth && truth <= estimate.High ? 1 : 0;

    private static Finding Ours(Series breaths, string model, string direction, double duration = RealBreathNoise.After)
    {
        try
        {
            var fit = Local.Kinetics.FitKinetics(new()
            {
                Signals = new() { Channels = { breaths.ToSignal() } },
                Options =
                    new() { Onsets = { 0 }, Model = model, Direction = direction, Duration = duration },
            });
            var saysSlow = fit.SlowComponentProbability > 0.5
                || (model is "mono" && fit.Warnings.Any(warning => warning.Contains("slow component")));
            return new(fit.Phases[0].Tau, fit.Phases[0].Amplitude, saysSlow);
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    private static Finding Theirs(Python python, Series breaths)
    {
        python.Set("t", breaths.Times);
        python.Set("y", breaths.Values);
        python.Run("found = averaging.fit_averaged(t, y)");
        return new(Interval("tau"), Interval("amplitude"), python.Get<double>("found['slow_probability']") > 0.5);

        Estimate Interval(string key) => python.Get<double[]>($"found['{key}']") is var three
            ? new() { Low = three[0], Value = three[1], High = three[2] }
            : null;
    }

    private sealed record Finding(Estimate Tau, Estimate Amplitude, bool SaysSlow);
}
