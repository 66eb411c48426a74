using System.Numerics;
using System.Numerics.Tensors;

namespace CardioMesh.Core.Spectra;

/// <summary>The first few terms of the discrete Fourier transform, for periods of one length.</summary>
public sealed class Harmonics
{
    private readonly (double[] Cosine, double[] Sine)[] waves;

    /// <param name="length">The samples in a period.</param>
    /// <param name="highest">The last harmonic wanted, below half the length.</param>
    public Harmonics(int length, int highest)
    {
        double[] angles = [.. Enumerable.Range(0, length).Select(index => Math.Tau * index / length)];
        var (cosines, sines) = (Array.ConvertAll(angles, Math.Cos), Array.ConvertAll(angles, Math.Sin));
        waves = [.. Enumerable.Range(1, highest).Select(number => (Faster(cosines, number), Faster(sines, number)))];
    }

    /// <summary>Each harmonic's peak amplitude and phase. Element 0 is the first harmonic.</summary>
    public Complex[] Of(ReadOnlySpan<double> period)
    {
        var terms = new Complex[waves.Length];
        foreach (var (index, (cosine, sine)) in waves.Index())
        {
            var sum = new Complex(TensorPrimitives.Dot(period, cosine), -TensorPrimitives.Dot(period, sine));
            terms[index] = 2 * sum / period.Length;
        }

        return terms;
    }

    private static double[] Faster(double[] wave, int times)
    {
        var faster = new double[wave.Length];
        for (var i = 0; i < faster.Length; i++)
        {
            faster[i] = wave[(long)i * times % wave.Length];
        }

        return faster;
    }
}
