using System.Globalization;
using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>The moving mean whose highest value is a peak.</summary>
public readonly record struct PeakAverage(int Count, bool IsOfBreaths)
{
    private const int Longest = 300;

    /// <exception cref="RefusalException">It is not of the form <c>30s</c> or <c>15b</c>.</exception>
    public static PeakAverage Parse(string text) =>
        text is [.. var number, ('s' or 'b') and var unit]
        && int.TryParse(number, NumberStyles.None, null, out var count)
        && count is >= 1 and <= Longest
            ? new(count, IsOfBreaths: unit is 'b')
            : throw RefusalException.BadOption(
                "average",
                $"'{text}' is no `average`. Give from 1 to {Longest} seconds, as in 30s, or breaths, as in 15b.");

    public override string ToString() => IsOfBreaths ? $"{Count} breaths" : $"{Count} s";

    /// <summary>
    /// Seconds are interpolated first, as Nolte, Rein and Quittmann (2023) do. Null if it is too short.
    /// </summary>
    internal PeakWindow? Highest(Series series)
    {
        var first = Math.Ceiling(series.Times[0]);
        var times = IsOfBreaths
            ? series.Times
            : Interpolation.Grid(first, 1, Math.Max(0, (int)(Math.Floor(series.Times[^1]) - first) + 1));
        var values = IsOfBreaths ? series.Values : series.At(times);
        var (sum, best) = (0.0, (PeakWindow?)null);
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i] - (i >= Count ? values[i - Count] : 0);
            if (i + 1 >= Count && !(best?.Mean >= sum / Count))
            {
                best = new(sum / Count, times[i + 1 - Count], times[i]);
            }
        }

        return best;
    }
}

internal readonly record struct PeakWindow(double Mean, double From, double To)
{
    public double Middle => (From + To) / 2;
}
