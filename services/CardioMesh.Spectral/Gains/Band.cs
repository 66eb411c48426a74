using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Gains;

/// <summary>
/// The frequencies that MNG averages, and the harmonics between which their amplitudes are interpolated.
/// </summary>
/// <param name="Numbers">Those harmonics, rising. Every list of amplitudes has one for each.</param>
/// <param name="Grid">Hz. Null where the band is the harmonics themselves, whose mean leaves out the first.</param>
internal sealed record Band(int Period, int[] Numbers, double[]? Grid = null)
{
    public static double[] Common { get; } = Interpolation.Grid(0.0025, 0.0005, 13);

    public static double[] Daily { get; } = Interpolation.Grid(0.0022, 0.0002, 34);

    public double[] Frequencies { get; } = [.. Numbers.Select(number => (double)number / Period)];

    /// <summary>The gain at each of the band's frequencies.</summary>
    public double[] Gains(double[] inputs, double[] outputs) =>
        [.. OnGrid(outputs).Zip(OnGrid(inputs), (output, input) => output / input)];

    public double MeanGain(double[] inputs, double[] outputs) =>
        Gains(inputs, outputs).Skip(Grid is null ? 1 : 0).Average();

    public double FirstGain(double[] inputs, double[] outputs) => Gains(inputs, outputs)[0];

    /// <summary>Percent.</summary>
    public double Mng(double[] inputs, double[] outputs) =>
        100 * MeanGain(inputs, outputs) / FirstGain(inputs, outputs);

    /// <summary>Both gains are linear in the output amplitudes. These are the weights.</summary>
    public double[] Weights(Func<double[], double> gainOfOutputs) =>
        [.. Numbers.Select(number => gainOfOutputs(Array.ConvertAll(Numbers, other => other == number ? 1.0 : 0)))];

    /// <summary>The slope of MNG by each output amplitude, times the first gain over 100.</summary>
    public double[] Sensitivity(double[] inputs, double[] outputs)
    {
        var share = Mng(inputs, outputs) / 100;
        return Weights(amplitudes => MeanGain(inputs, amplitudes) - share * FirstGain(inputs, amplitudes));
    }

    /// <summary>What a first-order system of gain 1 would make of the input amplitudes.</summary>
    public double[] FirstOrderOutputs(double[] inputs, double tau) =>
        [.. inputs.Zip(Frequencies, (input, frequency) => input / double.Hypot(1, Math.Tau * frequency * tau))];

    public IEnumerable<BandGain> Describe(double[] inputs, double[] outputs)
    {
        var gains = Gains(inputs, outputs);
        return (Grid ?? []).Zip(gains, (frequency, gain) => new BandGain
        {
            Frequency = Math.Round(frequency, 10),
            Gain = gain,
            NormalizedGain = 100 * gain / gains[0],
        });
    }

    private double[] OnGrid(double[] amplitudes) =>
        Grid is null ? amplitudes : Resampler.Linear.At(Frequencies, amplitudes, Grid);
}
