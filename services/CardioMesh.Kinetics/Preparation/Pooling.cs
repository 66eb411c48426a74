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
    public static Breath[] Around(Series series, KineticsOptions options)
    {
        var breaths = new List<Breath>();
        foreach (var (repeat, onset) in options.Onsets.Index())
        {
            if (onset >= series.Times[^1] || onset + LatestStart < series.Times[0])
            {
                throw Refusals.OnsetOutside(onset, series);
            }

            // A baseline never reaches back into the window before it, so that no breath counts twice.
            var first = Interpolation.CountBefore(series.Times, onset - options.Baseline);
            first = breaths.Count > 0 ? Math.Max(first, breaths[^1].Position + 1) : first;
            var end = Interpolation.CountUpTo(series.Times, onset + options.Duration);
            if (breaths.Count + end - first > MaxBreaths)
            {
                throw Refusals.TooManyPoints(MaxBreaths);
            }

            for (var i = first; i < end; i++)
            {
                breaths.Add(new Breath(series.Times[i] - onset, series.Values[i], repeat, i));
            }
        }

        return [.. breaths];
    }
}
