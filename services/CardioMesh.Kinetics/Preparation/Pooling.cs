using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>Puts the samples around every onset on one clock.</summary>
internal static class Pooling
{
    private const int MaxBreaths = 500_000;

    /// <summary>A record may begin this many seconds after an onset, within its phase I.</summary>
    private const double LatestStart = 20;

    /// <summary>From the baseline's start to the duration's end, in the order measured.</summary>
    public static Breath[] Around(Steps steps, string channel, KineticsOptions options)
    {
        var breaths = new List<Breath>();
        foreach (var (number, (onset, input, _, shift)) in steps.Repeats.Index())
        {
            var series = input.Require(channel);
            CheckOnset(onset, series);

            // A baseline never reaches back into the window before it, so that no breath counts twice.
            var (first, count) = Indices(series, onset, options).GetOffsetAndLength(series.Count);
            if (breaths.Count + count > MaxBreaths)
            {
                throw Refusals.TooManyPoints(MaxBreaths);
            }

            breaths.EnsureCapacity(breaths.Count + count);
            var unused = breaths.Count > 0 ? breaths[^1].Position + 1 - shift : 0;
            for (var i = Math.Max(first, unused); i < first + count; i++)
            {
                if (!options.Excludes(series.Times[i]))
                {
                    breaths.Add(new Breath(series.Times[i] - onset, series.Values[i], number, shift + i));
                }
            }
        }

        return [.. breaths];
    }

    public static Range Indices(Series series, double onset, KineticsOptions options) => new(
        Interpolation.CountBefore(series.Times, onset - options.Baseline),
        Interpolation.CountUpTo(series.Times, onset + options.Duration));

    public static void CheckOnset(double onset, Series series)
    {
        if (onset >= series.Times[^1] || onset + LatestStart < series.Times[0])
        {
            throw Refusals.OnsetOutside(onset, series);
        }
    }
}
