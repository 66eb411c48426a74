using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>Hip acceleration to VO2 on the 16 real walks, beside the parametric baselines.</summary>
internal sealed class FirRecordings : IMeasurement
{
    // A warm-up of 300 s and one period of 780 s.
    private const double WalkSeconds = 1080;

    public string Name => "fir-walks";

    public Task RunAsync()
    {
        Console.WriteLine("| Walk | FIR | held out | First order | held out | ARX | held out |");
        var (rows, repeats) = (new List<double?[]>(), new List<bool>());
        foreach (var subject in CohortFolder.Read(RealData.PathOf("wearables"), Limits.Default).Subjects)
        {
            var signals = SignalFile.Read(subject.Files[0], new ReadOptions()).Signals;
            var fit = Fit(signals, start: 0, holdout: 300);
            rows.Add(
            [
                fit.FitPercent, fit.HeldOutFitPercent, fit.FirstOrder.FitPercent, fit.FirstOrder.HeldOutFitPercent,
                fit.Arx?.FitPercent, fit.Arx?.HeldOutFitPercent,
            ]);
            Print(subject.Id, rows[^1]);

            var (first, second) =
                (Fit(signals, 0, 0).Gain, Fit(signals, (double)subject.Number("second walk (s)"), 0).Gain);
            var allowed = double.Hypot(first.High - first.Value, second.High - second.Value);
            repeats.Add(Math.Abs(first.Value - second.Value) < allowed);
        }

        Print("median", rows[0].Select((_, column) => (double?)rows.Select(row => row[column]).Median()));
        Console.WriteLine(
            $"Held out, the FIR beats first order with delay on {rows.Count(row => row[1] > row[3])} of {rows.Count}.");
        Console.WriteLine(
            $"The gains of both walks agree within their intervals for {repeats.Count(agrees => agrees)} of "
            + $"{rows.Count}.");
        return Task.CompletedTask;
    }

    private static IdentifyFirResponse Fit(SignalSet signals, double start, double holdout) =>
        Local.Fir.IdentifyFir(
            new()
            {
                Signals = signals,
                Options = new() { Input = "acc", Start = start, End = start + WalkSeconds, Holdout = holdout },
            });

    private static void Print(string name, IEnumerable<double?> fits) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", fits.Select(fit => fit is null ? "-" : $"{fit:0.0}"))} |");
}
