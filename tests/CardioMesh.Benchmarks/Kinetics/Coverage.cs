using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Kinetics;

/// <summary>Estimates beside their truths. A missing estimate or interval counts as a miss.</summary>
internal sealed class Coverage(IEnumerable<(double Truth, Estimate Estimate)> results)
{
    private readonly List<(double Truth, Estimate Estimate)> all = [.. results];

    public string Percent =>
        $"{100.0 * Given.Count(r => r.Estimate.Low <= r.Truth && r.Truth <= r.Estimate.High) / all.Count:F1}%";

    /// <summary>The mean width over 2 × 1.96 SD of the errors.</summary>
    public string Width => $"{Given.Average(r => r.Estimate.High - r.Estimate.Low) / (3.92 * Spread):F2}";

    private double Spread => Given.Select(result => result.Estimate.Value - result.Truth).StandardDeviation();

    private IEnumerable<(double Truth, Estimate Estimate)> Given =>
        all.Where(result => result.Estimate is { HasLow: true });

    public override string ToString() => $"{Percent} ({Width})";
}
