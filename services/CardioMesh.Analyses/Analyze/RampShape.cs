using CardioMesh.Core.Signals;

namespace CardioMesh.Analyses.Analyze;

/// <summary>
/// Tells an incremental test from a step, for a marker or a warm-up gives both an onset. After a step, a response
/// passes quickly through at least one part of its climb, even where it has a slow component. On a ramp it never does.
/// </summary>
internal static class RampShape
{
    /// <summary>A first-order rise with a tau of 100 s takes 51 s from 50% to 70%. A ramp of 6 min takes 72.</summary>
    private const double LeastSecondsInBand = 60;

    private const int SmoothingSeconds = 31;
    private const int MaxSeconds = 24 * 3600;

    /// <summary>Shares of the climb to the peak. They begin above what a warm-up usually reaches.</summary>
    private static readonly double[] BandEdges = [0.5, 0.7, 0.9];

    public static bool IsIn(Series response)
    {
        var count = (int)Math.Min(response.Times[^1] - response.Times[0] + 1, MaxSeconds);
        var values = MedianFilter.Apply(
            Resampler.Linear.Resample(response, new(response.Times[0], Step: 1, count)), SmoothingSeconds);
        var climb = values[..(Array.IndexOf(values, values.Max()) + 1)];
        var (low, high) = (climb.Min(), climb[^1]);

        // Counting the seconds within a band lets noise move as many in as out.
        var start = Array.FindLastIndex(climb, value => value < low + (BandEdges[0] - 0.1) * (high - low));
        var shares = climb[(start + 1)..].Select(value => (value - low) / (high - low)).ToList();
        return BandEdges.Zip(BandEdges.Skip(1)).All(
            band => shares.Count(share => share >= band.First && share < band.Second) >= LeastSecondsInBand);
    }
}
