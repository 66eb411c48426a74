using CardioMesh.Core.Spectra;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>Adds up, for one window length, the amplitudes at which the input was strong enough.</summary>
internal sealed class WindowTally(WindowSums sums)
{
    /// <summary>
    /// Windows are dealt to this many groups, so that a jackknife needs no more memory for more days.
    /// </summary>
    public const int Groups = 20;

    public int Length => sums.Window;

    public long WindowCount => sums.WindowCount;

    /// <summary>The harmonics up to 0.01 Hz.</summary>
    public int[] Numbers { get; } = [.. Enumerable.Range(1, NormalizedGain.LastHarmonic(sums.Window))];

    public long[] Counts =>
        Array.ConvertAll(Numbers, number => CellsOf(number, leftOut: null).Sum(cell => sums.Counts[cell]));

    /// <summary>The groups that have a kept sample.</summary>
    public IEnumerable<int> UsedGroups =>
        Enumerable.Range(0, Groups).Where(group => Numbers.Any(number => sums.Counts[Cell(group, number)] > 0));

    public static WindowSums Empty(int length)
    {
        var cells = Groups * NormalizedGain.LastHarmonic(length);
        return new()
        {
            Window = length,
            Counts = { new long[cells] },
            Inputs = { new double[cells] },
            Outputs = { new double[cells] },
        };
    }

    public static bool IsWhole(WindowSums sums) =>
        new[] { sums.Counts.Count, sums.Inputs.Count, sums.Outputs.Count }.All(
            count => count == Groups * NormalizedGain.LastHarmonic(sums.Window))
        && sums.Counts.Zip(sums.Inputs).All(cell => cell.First == 0 || cell.Second > 1e-9);

    /// <summary>Cuts a day into adjacent windows, beginning anew after each gap.</summary>
    public void Add(double[] input, double[] output, double threshold)
    {
        var harmonics = new Harmonics(Length, Numbers.Length);
        for (int second = 0, run = 0; second < input.Length; second++)
        {
            run = double.IsNaN(input[second] + output[second]) ? 0 : run + 1;
            if (run < Length)
            {
                continue;
            }

            var window = (second + 1 - Length)..(second + 1);
            var (causes, effects) = (harmonics.Of(input.AsSpan(window)), harmonics.Of(output.AsSpan(window)));
            foreach (var number in Numbers.Where(number => causes[number - 1].Magnitude > threshold))
            {
                var cell = Cell((int)(sums.WindowCount % Groups), number);
                sums.Counts[cell]++;
                sums.Inputs[cell] += causes[number - 1].Magnitude;
                sums.Outputs[cell] += effects[number - 1].Magnitude;
            }

            (run, sums.WindowCount) = (0, sums.WindowCount + 1);
        }
    }

    /// <summary>Adds later windows. They were dealt from the first group, and here follow on from the last.</summary>
    public void Append(WindowSums later)
    {
        var shift = Cell((int)(sums.WindowCount % Groups), number: 1);
        for (var from = 0; from < later.Counts.Count; from++)
        {
            var cell = (from + shift) % sums.Counts.Count;
            sums.Counts[cell] += later.Counts[from];
            sums.Inputs[cell] += later.Inputs[from];
            sums.Outputs[cell] += later.Outputs[from];
        }

        sums.WindowCount += later.WindowCount;
    }

    /// <summary>Each harmonic's mean kept amplitudes, which are NaN where there are none.</summary>
    public (double[] Inputs, double[] Outputs) Means(int? leftOut = null)
    {
        return (MeansOf(sums.Inputs), MeansOf(sums.Outputs));

        double[] MeansOf(IList<double> totals) => Array.ConvertAll(Numbers, number =>
            CellsOf(number, leftOut).Sum(cell => sums.Counts[cell]) is > 0 and var count
                ? CellsOf(number, leftOut).Sum(cell => totals[cell]) / count
                : double.NaN);
    }

    public IEnumerable<DailyFrequency> Frequencies()
    {
        var (inputs, outputs) = Means();
        foreach (var (k, count) in Counts.Index())
        {
            var frequency = new DailyFrequency { Number = k + 1, Frequency = (k + 1.0) / Length, Count = count };
            if (count > 0)
            {
                (frequency.InputAmplitude, frequency.OutputAmplitude) = (inputs[k], outputs[k]);
                frequency.Gain = outputs[k] / inputs[k];
            }

            yield return frequency;
        }
    }

    private int Cell(int group, int number) => group * Numbers.Length + number - 1;

    private IEnumerable<int> CellsOf(int number, int? leftOut) =>
        Enumerable.Range(0, Groups).Where(group => group != leftOut).Select(group => Cell(group, number));
}
