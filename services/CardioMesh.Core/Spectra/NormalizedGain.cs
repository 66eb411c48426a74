using System.Numerics.Tensors;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;

namespace CardioMesh.Core.Spectra;

/// <summary>The mean normalised gain (MNG) of Beltrame's thesis, without an interval or a check for gaps.</summary>
public static class NormalizedGain
{
    /// <summary>Hz. Above it, oxygen uptake no longer answers linearly.</summary>
    public const double HighestFrequency = 0.01;

    /// <summary>Mean gain of the later harmonics, as a percentage of the first one's. Higher is faster.</summary>
    public static double Mean(ReadOnlySpan<double> gains) => 100 * TensorPrimitives.Average(gains[1..]) / gains[0];

    /// <summary>The number of the last harmonic at or under 0.01 Hz.</summary>
    public static int LastHarmonic(double period) => (int)(HighestFrequency * period + 1e-9);

    /// <summary>MNG over the harmonics that a protocol excites.</summary>
    /// <param name="starts">Where each period to average begins. Both series must cover them.</param>
    public static double Of(Series input, Series output, Pseudorandom protocol, IReadOnlyList<double> starts)
    {
        var (period, last) = ((int)Math.Round(protocol.Period), LastHarmonic(protocol.Period));
        var harmonics = new Harmonics(period, last);
        var cause = harmonics.Of(MeanPeriod(input, starts, period));
        var effect = harmonics.Of(MeanPeriod(output, starts, period));
        var excited = Enumerable.Range(1, last).Where(protocol.Excites);
        return Mean([.. excited.Select(number => effect[number - 1].Magnitude / cause[number - 1].Magnitude)]);
    }

    /// <summary>The periods that begin at <paramref name="starts"/>, at 1 Hz, averaged second by second.</summary>
    public static double[] MeanPeriod(Series series, IReadOnlyList<double> starts, int period)
    {
        var mean = new double[period];
        foreach (var start in starts)
        {
            var values = Resampler.AntiAliased.Resample(series, new(start, Step: 1, period));
            TensorPrimitives.MultiplyAdd(values, 1.0 / starts.Count, mean, mean);
        }

        return mean;
    }
}
