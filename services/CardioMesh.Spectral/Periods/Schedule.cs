using System.Numerics.Tensors;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Periods;

/// <summary>One period to average.</summary>
/// <param name="Shift">The second of it at which the input is where the first period begins.</param>
internal readonly record struct Cut(double Start, int Shift);

/// <summary>The periods to average, and the bouts that they come from.</summary>
/// <param name="Period">Seconds.</param>
internal sealed record Schedule(int Period, IReadOnlyList<Cut> Cuts, IReadOnlyList<ProtocolBout> Bouts)
{
    /// <summary>Each period of a series at 1 Hz, in step with the first.</summary>
    public IEnumerable<double[]> Periods(Series series) =>
        from cut in Cuts
        let values = Resampler.AntiAliased.Resample(series, new(cut.Start, Step: 1, Period))
        select (double[])[.. values[cut.Shift..], .. values[..cut.Shift]];

    public double[] Mean(Series series)
    {
        var mean = new double[Period];
        foreach (var values in Periods(series))
        {
            TensorPrimitives.MultiplyAdd(values, 1.0 / Cuts.Count, mean, mean);
        }

        return mean;
    }
}
