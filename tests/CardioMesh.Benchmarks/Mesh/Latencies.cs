using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>Each batch's milliseconds from when it was due, so that a stall counts in full.</summary>
internal sealed class Latencies(List<(TimeSpan Due, double Milliseconds)> batches)
{
    public double Median => batches.Select(batch => batch.Milliseconds).Median();

    public double P99 => batches.Select(batch => batch.Milliseconds).Percentile(99);

    public IEnumerable<Latencies> ByMinute() =>
        batches.GroupBy(batch => (int)batch.Due.TotalMinutes)
            .OrderBy(minute => minute.Key)
            .Select(minute => new Latencies([.. minute]));
}
