using System.Numerics.Tensors;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;

namespace CardioMesh.Spectral.Inputs;

/// <summary>How densely a series was sampled, and what follows from that.</summary>
internal static class Sampling
{
    /// <summary>Seconds. A resting subject may take nearly this long over a breath.</summary>
    private const double ShortestGap = 20;

    private const double LargestValue = 1e12;

    /// <param name="maxGap">The user's limit, or 0.</param>
    public static GapRule Gaps(this Series series, double maxGap) =>
        maxGap > 0 ? new(maxGap) : GapRule.Scaled(series.UsualInterval(), intervals: 3, ShortestGap);

    /// <summary>The samples before a time and the next one, so that what comes later changes nothing.</summary>
    public static Series Through(this Series series, double end)
    {
        var count = Math.Min(series.Count, Interpolation.CountBefore(series.Times, end) + 1);
        return series with { Times = series.Times[..count], Values = series.Values[..count] };
    }

    /// <summary>Refuses values whose squares could overflow.</summary>
    public static Series Checked(Series series) =>
        Math.Abs(TensorPrimitives.MaxMagnitude<double>(series.Values)) <= LargestValue
            ? series
            : throw RefusalException.BadData(
                "ABSURD_VALUE",
                $"'{series.Name}' has a value beyond {LargestValue:G1}. Remove it, or change the unit.");

    /// <summary>
    /// An input with a row for each step or unit means that each level holds until the next. Straight lines between
    /// such rows would weaken its higher harmonics and so raise MNG.
    /// </summary>
    public static Series HeldIfSparse(Series input, Series output, Limits limits, Notices notices)
    {
        var interval = input.UsualInterval();
        if (interval < Math.Max(10, 2 * output.UsualInterval()))
        {
            return input;
        }

        var end = Math.Clamp(output.Times[^1], input.Times[^1], input.Times[^1] + 4 * interval);
        var span = end - input.Times[0];
        limits.CheckAnalysisSamples(span + 1);
        new SpectralMemory(limits, input, output).CheckSeconds(span + 1);
        notices.Note(
            "INPUT_HELD", $"'{input.Name}' has a value about every {interval:0} s, so each was held until the next.");
        var grid = new TimeGrid(input.Times[0], Step: 1, (int)span + 1);
        return input with { Times = grid.Times(), Values = Resampler.ZeroOrderHold.Resample(input, grid) };
    }
}
