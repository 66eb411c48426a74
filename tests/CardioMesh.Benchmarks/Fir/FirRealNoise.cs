using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>Known systems under real residuals, in a PRBS of 25 and 125 W whose record begins at 125 W.</summary>
internal sealed class FirRealNoise : IMeasurement
{
    private const int Runs = 400, HeldOutRuns = 100, Seconds = 1200, Holdout = 300;
    private const double NoiseSd = 130;

    public string Name => "fir-real-noise";

    public Task RunAsync()
    {
        Console.WriteLine(
            "| Noise | Start | Gain | Mean response time | First order: gain | mean response time | "
            + "RMSE of the four | Held-out fit | With `steady` | Transient fitted | Good |");
        foreach (var noise in (RealResiduals[])[RealResiduals.OfRamps(), RealResiduals.OfWalks()])
        {
            Print(noise, fromRest: false);
            Print(noise, fromRest: true);
        }

        return Task.CompletedTask;
    }

    private static void Print(RealResiduals noise, bool fromRest)
    {
        var random = new Random(1);
        var runs = Enumerable.Range(0, Runs).Select(run => Run(noise, fromRest, run < HeldOutRuns, random)).ToList();
        var columns = Enumerable.Range(0, 4).Select(k => runs.ConvertAll(run => run.Estimates[k])).ToList();

        // An estimate without an interval counts as a miss.
        var held = columns.Select(all => Share(all.Select(
            one => one.Found is { HasLow: true } found && found.Low <= one.Truth && one.Truth <= found.High)));
        var errors = columns.Select(all => all.Select(one => one.Found?.Value - one.Truth).RootMeanSquare())
            .Select(error => $"{error:G2}");
        Console.WriteLine(
            $"| {noise.Name} | {(fromRest ? "from rest" : "steady")} | {string.Join(" | ", held)} | "
            + $"{string.Join(", ", errors)} | {runs.Average(run => run.HeldOut):0.0}% | "
            + $"{runs.Average(run => run.HeldOutIfSteady):0.0}% | "
            + $"{Share(runs.Select(run => run.Fit.Diagnostics.InitialTerms > 0))} | "
            + $"{Share(runs.Select(run => run.Fit.Quality.Verdict == Verdict.Good))} |");
    }

    private static Outcome Run(RealResiduals noise, bool fromRest, bool holdsOut, Random random)
    {
        var truth = new FirstOrder(
            Gain: 9 + 2 * random.NextDouble(), Tau: 15 + 30 * random.NextDouble(), Delay: 20 * random.NextDouble());
        var clock = Interpolation.Grid(0, 1, Seconds + 1);
        var high = Enumerable.Range(0, 15).Where(unit => Pseudorandom.Prbs.LevelAt(30 * unit) > 0).ToArray();
        var shift = 30 * high[random.Next(high.Length)];
        var power = Array.ConvertAll(clock, time => 25 + 100.0 * Pseudorandom.Prbs.LevelAt(time + shift));

        // Rest lies below 0 W by the cost of turning the pedals, which is that of some 25 W.
        var clean = truth.Simulate(power, 1, fromRest ? -25 : power[0]);
        var samples = noise.Draw(Seconds, random).ToList();
        double[] times = [.. samples.Select(sample => sample.Time)];
        double[] vo2 =
            [.. Resampler.Linear.At(clock, clean, times).Select((y, i) => 600 + y + NoiseSd * samples[i].Noise)];
        var signals = Scenario.Signals(new Series("power", "W", clock, power), new("vo2", "mL/min", times, vo2));
        var (fit, time) = (Fit(new()), truth.Tau + truth.Delay);
        return new(
            fit,
            [
                (fit.Gain, truth.Gain), (fit.MeanResponseTime, time),
                (fit.FirstOrder.GainEstimate, truth.Gain), (fit.FirstOrder.MeanResponseTime, time),
            ],
            HeldOut("unknown"),
            HeldOut("steady"));

        double? HeldOut(string start) =>
            holdsOut ? Fit(new() { Holdout = Holdout, InitialState = start }).HeldOutFitPercent : null;

        IdentifyFirResponse Fit(FirOptions options) =>
            Local.Fir.IdentifyFir(new() { Signals = signals, Options = options });
    }

    private static string Share(IEnumerable<bool> cases) => $"{100 * cases.Average(one => one ? 1.0 : 0):0.0}%";

    private sealed record Outcome(
        IdentifyFirResponse Fit, (Estimate Found, double Truth)[] Estimates, double? HeldOut, double? HeldOutIfSteady);
}
