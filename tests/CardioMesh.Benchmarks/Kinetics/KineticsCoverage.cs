using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Kinetics;

/// <summary>How often tau's 95% interval holds the truth, beside the usual practice on the same tests.</summary>
internal sealed class KineticsCoverage : IMeasurement
{
    private const int Tests = 2000;

    public string Name => "kinetics-coverage-mono";

    public Task RunAsync()
    {
        StepSimulation[] cells = [new(1, 0), new(1, 0.4), new(3, 0), new(3, 0.4)];
        Console.WriteLine(
            $"| | {string.Join(" | ", cells.Select(c => $"{c.Repeats} x, correlation {c.Correlation}"))} |");
        Row("default", (cell, breaths) => cell.Fit(breaths)?.Phases[0].Tau);
        Row("usual, raw breaths pooled", (cell, breaths) => Usual(Pooled(breaths, cell.Onsets)));
        Row("usual, 5 s bins", (cell, breaths) => Usual(Binned(breaths, cell.Onsets, width: 5)));
        Row("usual, interpolated to 1 s", (cell, breaths) => Usual(Binned(breaths, cell.Onsets, width: 1)));
        return Task.CompletedTask;

        void Row(string name, Func<StepSimulation, Series, Estimate> tau)
        {
            var row = cells.Select(
                cell => new Coverage(cell.Tests(Tests).Select(test => (test.Tau, tau(cell, test.Breaths)))));
            Console.WriteLine($"| {name} | {string.Join(" | ", row)} |");
        }
    }

    /// <summary>The asymptotic interval, which takes the points as independent.</summary>
    private static Estimate Usual(List<(double Time, double Value)> points)
    {
        var window = points.Where(point => point.Time > 20).ToList();
        var baseline = points.Where(point => point.Time < 0).Average(point => point.Value);
        var fit = MonoExponential.Fit([.. window.Select(p => p.Time)], [.. window.Select(p => p.Value)], baseline);
        return Estimates.Of(fit.Tau, Math.Sqrt(fit.Covariance?[2, 2] ?? double.NaN), window.Count - 3, "s");
    }

    private static List<(double, double)> Pooled(Series breaths, double[] onsets) =>
    [
        .. onsets.SelectMany(onset => breaths.Times.Zip(breaths.Values, (time, value) => (Time: time - onset, value)))
            .Where(breath => breath.Time is >= -120 and <= 240)
            .OrderBy(breath => breath.Time),
    ];

    private static List<(double, double)> Binned(Series breaths, double[] onsets, int width)
    {
        var repeats = Array.ConvertAll(onsets, onset => breaths.At(Interpolation.Grid(onset - 120, 1, 360)));
        return
        [
            .. Enumerable.Range(0, 360).Chunk(width)
                .Select(bin => (bin.Average() - 120, bin.Average(second => repeats.Average(repeat => repeat[second])))),
        ];
    }
}
