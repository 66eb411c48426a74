using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>The samples that a person has left out by hand.</summary>
internal static class Exclusions
{
    public static bool Excludes(this KineticsOptions options, double time) =>
        options.Exclude.Count > 0 && options.Exclude.Any(span => span.Holds(time));

    /// <summary>The onsets of the repeats that still have a sample in their window.</summary>
    /// <exception cref="Core.RefusalException">An onset is outside the record, or no repeat is left.</exception>
    public static List<double> Spare(KineticsOptions options, Series series, Notices warnings)
    {
        var (spared, count) = (new List<double>(), 0);
        foreach (var onset in options.Onsets)
        {
            Pooling.CheckOnset(onset, series);
            var times = options.Exclude.Count == 0 ? [] : series.Times[Pooling.Indices(series, onset, options)];
            var window = Array.FindAll(times, time => time > onset + options.Phase1);
            count += times.Count(options.Excludes);
            if (window.Length > 0 && window.All(options.Excludes))
            {
                warnings.Note("EXCLUDED", $"The repeat at {onset:0.#} s was left out by `exclude`.");
            }
            else
            {
                spared.Add(onset);
            }
        }

        if (options.Exclude.Count > 0 && count == 0)
        {
            warnings.Check("OPTION_IGNORED", "`exclude` was ignored, because it covers no sample of a repeat.");
        }

        return spared.Count > 0 ? spared : throw Refusals.TooFewPoints("left by `exclude`", 0, 7);
    }
}
