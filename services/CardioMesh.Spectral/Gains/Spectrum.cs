using System.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;
using CardioMesh.Spectral.Periods;

namespace CardioMesh.Spectral.Gains;

/// <summary>A channel's harmonics in each period, and their mean. Element 0 is the first harmonic.</summary>
internal sealed record Spectrum(Complex[][] ByPeriod, Complex[] Mean)
{
    public static Spectrum Of(Series series, Schedule schedule, Harmonics harmonics)
    {
        Complex[][] periods = [.. schedule.Periods(series).Select(values => harmonics.Of(values))];
        var mean = periods[0].Select(
            (_, k) => periods.Aggregate(Complex.Zero, (sum, terms) => sum + terms[k]) / periods.Length);
        return new Spectrum(periods, [.. mean]);
    }

    public double[] Amplitudes(IEnumerable<int> numbers) => [.. numbers.Select(number => Mean[number - 1].Magnitude)];

    /// <summary>Whether an amplitude is no more than rounding leaves of a constant.</summary>
    public static bool IsNil(double amplitude, double[] values) => amplitude <= 1e-9 * values.Max(Math.Abs) + 1e-30;
}
