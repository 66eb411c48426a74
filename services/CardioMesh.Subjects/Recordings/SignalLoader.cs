using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>Joins stored batches into the input of an analysis, on the recording's clock.</summary>
public sealed class SignalLoader(RecordingStore store, Limits limits)
{
    /// <summary>Loads the named channels, and every marker, up to the cursors.</summary>
    public async Task<SignalSet> LoadAsync(
        StoredRecording recording,
        IEnumerable<SourceCursor> cursors,
        IReadOnlyCollection<string> channels,
        CancellationToken cancellationToken)
    {
        var signals = new SignalSet();
        var samples = 0L;
        foreach (var cursor in cursors)
        {
            await foreach (var batch in store.ReadBatchesAsync(recording, cursor.Source, 1, cursor.LastSequence, cancellationToken))
            {
                samples += Add(signals, batch, cursor.ClockOffset, channels);
                limits.CheckAnalysisSamples(samples);
            }
        }

        return signals;
    }

    /// <returns>The number of samples and markers added.</returns>
    internal static int Add(SignalSet signals, Batch batch, double clockOffset, IReadOnlyCollection<string> channels)
    {
        var added = batch.Markers.Count;
        signals.Markers.Add(batch.Markers.Select(marker => new Marker(marker) { Time = marker.Time + clockOffset }));
        foreach (var part in batch.Channels)
        {
            if (part.Values.Count > 0 && channels.Any(name => ChannelSelection.Selects(name, batch.Source, part.Name)))
            {
                var whole = WholeOf(signals, batch.Source, part);
                whole.Values.Add(part.Values);
                whole.Times.Add(Enumerable.Range(0, part.Values.Count).Select(i => part.TimeAt(i) + clockOffset));
                added += part.Values.Count;
            }
        }

        return added;
    }

    private static Signal WholeOf(SignalSet signals, string source, Signal part)
    {
        if (signals.Channels.FirstOrDefault(whole => whole.Source == source && whole.Name == part.Name) is { } known)
        {
            return known;
        }

        signals.Channels.Add(new Signal { Name = part.Name, Unit = part.EffectiveUnit(), Source = source });
        return signals.Channels[^1];
    }
}
