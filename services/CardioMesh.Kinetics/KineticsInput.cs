using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Onsets;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>
/// A request's channels, the derived one included. It notes those that were read, for the provenance.
/// </summary>
public sealed class KineticsInput(SignalSet? signals, Limits limits)
{
    public const string ArteriovenousDifference = "avo2diff";

    /// <summary>Far beyond any measurement, and far short of overflowing a sum of squares.</summary>
    private const double LargestValue = 1e18;

    private static readonly string[] FickChannels = ["vo2", "cardiac_output"];

    private readonly OrderedDictionary<string, Series> read = [];

    public IEnumerable<Marker> Markers => signals?.Markers ?? [];

    /// <summary>The channels that were read.</summary>
    public IEnumerable<Series> Read => read.Values;

    public static ChannelNeeds Needs(KineticsOptions options)
    {
        List<string> required = options.Channel is ArteriovenousDifference ? [.. FickChannels] : [options.Channel];
        required.AddRange(options.StartRule is "avo2-break" ? FickChannels : []);
        List<string> optional = ["power"];
        optional.AddRange(options.EndRule is "thb-rise" ? ["thb"] : []);
        if (options is { Onsets.Count: 0, OnsetFrom: not ("markers" or "response") })
        {
            optional.AddRange(options.OnsetFrom is "" ? OnsetSearch.WorkChannels : [options.OnsetFrom]);
        }

        return new([.. required.Distinct()], [.. optional.Except(required)]);
    }

    public Series Require(string name)
    {
        if (name is ArteriovenousDifference && !Has(name))
        {
            return Fick(Require("vo2"), Require("cardiac_output"));
        }

        var series = read.GetValueOrDefault(name) ?? signals.Require(name, limits);
        return series.Values.Any(value => Math.Abs(value) > LargestValue)
            ? throw RefusalException.BadData(
                "ABSURD_VALUE", $"'{name}' has a value beyond ±{LargestValue:0e0}. Leave missing samples out instead.")
            : read[name] = series;
    }

    /// <summary>
    /// For a channel that only adds to the answer: null where there is none, or several sources overlap.
    /// </summary>
    public Series? Find(string name) => Has(name) ? Require(name) : null;

    private bool Has(string name) => signals.HasOne(name);

    /// <summary>VO2 over cardiac output at each breath, where both were measured.</summary>
    private static Series Fick(Series vo2, Series output)
    {
        const double decilitresPerLitre = 10;
        var flows = output.At(vo2.Times);
        var known = Enumerable.Range(0, vo2.Count)
            .Where(i => flows[i] > 0.1 && vo2.Times[i] >= output.Times[0] && vo2.Times[i] <= output.Times[^1])
            .ToList();
        return known.Count == 0
            ? throw RefusalException.BadData(
                "NO_OVERLAP", "No breath has a cardiac output beside it. Check that both channels are on one clock.")
            : new Series(
                ArteriovenousDifference,
                "mL/dL",
                [.. known.Select(i => vo2.Times[i])],
                [.. known.Select(i => vo2.Values[i] / (decilitresPerLitre * flows[i]))]);
    }
}
