using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Beats;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Experiments;

/// <summary>Beat values on the models' grid.</summary>
/// <param name="Dropped">The beats that were left out as artefacts.</param>
/// <param name="LongestGap">The seconds of the longest gap between beats, or 0.</param>
internal sealed record Resampled(double[] Values, int Dropped, double LongestGap);

/// <summary>Heart rate or a pressure, beat by beat, from a channel of its own or from the waveform.</summary>
/// <param name="Record">The samples that it comes from.</param>
internal sealed record OutputChannel(string Name, string Unit, Series Record, bool FromWaveform)
{
    private const int MedianReach = 5;
    private const double ArtefactShare = 0.3;

    /// <summary>A straight line does not bridge a longer time without a beat well.</summary>
    private static readonly GapRule Gaps = new(LongestStep: 10);

    /// <returns>Null if the recording has neither.</returns>
    public static OutputChannel? Find(SignalSet? signals, string name, Limits limits)
    {
        var waveform = Waveform.BeatChannels.Contains(name) ? Waveform.DefaultChannel : null;
        var hasWaveform = waveform is not null
            && signals?.Channels.Any(signal => signal.IsSelectedBy(waveform)) == true;

        // Beats that a live rule derived are set aside, so that a recording gives what its file would.
        var measured = new SignalSet
        {
            Channels = { signals?.Channels.Where(signal => !(hasWaveform && IsDerived(signal))) ?? [] },
        };
        return measured.Find(name, limits) is { } beats
            ? new OutputChannel(beats.Name, beats.Unit, InputChannel.Checked(beats), FromWaveform: false)
            : waveform is not null && signals.Find(waveform, limits) is { } pressure
                ? new OutputChannel(name, StandardChannels.UnitOf(name)!, pressure, FromWaveform: true)
                : null;
    }

    /// <summary>
    /// Cuts first, then detects, cleans and interpolates, so that no sample outside the span has any effect.
    /// </summary>
    public Resampled Over(TimeRange span, bool keepArtefacts, Limits limits, CancellationToken cancellation)
    {
        var cut = span.Cut(Record);
        var beats = FromWaveform ? Waveform.ChannelOf(Waveform.Beats(cut, limits, cancellation), Name) : cut;
        var kept = keepArtefacts || !Waveform.BeatChannels.Contains(Name) ? beats : WithoutArtefacts(beats);
        var gaps = Gaps.Find([span.From, .. kept.Times, span.To]).Select(gap => gap.Seconds).ToList();
        if (gaps.Sum() > span.Seconds / 2)
        {
            throw Refusals.NoBeats(Name, span);
        }

        var values = kept.At(span.Grid());
        return values.Max() - values.Min() > 1e-9 * (1 + Math.Abs(values[0]))
            ? new Resampled(values, beats.Count - kept.Count, gaps.DefaultIfEmpty().Max())
            : throw Refusals.Flat(Name, span);
    }

    private static bool IsDerived(Signal signal) => signal.Source.StartsWith("live:", StringComparison.Ordinal);

    /// <summary>A missed, an extra or an ectopic beat lies far from the median of the eleven around it.</summary>
    private static Series WithoutArtefacts(Series beats)
    {
        var medians = MedianFilter.Apply(beats.Values, 2 * MedianReach + 1);
        var kept = Enumerable.Range(0, beats.Count).Where(IsOrdinary).ToArray();
        return beats with
        {
            Times = Array.ConvertAll(kept, index => beats.Times[index]),
            Values = Array.ConvertAll(kept, index => beats.Values[index]),
        };

        bool IsOrdinary(int index)
        {
            // At the very ends the filter repeats the end beat, which would then vouch for itself.
            var median = medians[Math.Min(Math.Max(index, MedianReach), Math.Max(beats.Count - 1 - MedianReach, 0))];
            return Math.Abs(beats.Values[index] - median) <= ArtefactShare * Math.Abs(median);
        }
    }
}
