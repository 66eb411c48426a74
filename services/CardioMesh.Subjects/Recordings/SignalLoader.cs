using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>Joins stored batches into the input of an analysis, on the recording's clock.</summary>
public sealed class SignalLoader(RecordingStore store, Limits limits)
{
    // Of each source. A backlog is worked off in steps whose output is no larger than an ordinary batch.
    private const int SamplesPerStep = 20_000;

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
            await foreach (var batch in store.ReadBatchesAsync(
                recording, cursor.Source, 1, cursor.LastSequence, cancellationToken))
            {
                samples += Add(signals, batch, cursor.ClockOffset, channels);
                limits.CheckAnalysisSamples(samples);
            }
        }

        return signals;
    }

    /// <summary>Loads what has arrived since some cursors, and moves them on.</summary>
    /// <returns>The samples, and whether they were all that there is.</returns>
    internal async Task<(SignalSet Signals, bool CaughtUp)> LoadNewAsync(
        StoredRecording recording,
        IEnumerable<SourceCursor> cursors,
        IReadOnlyCollection<string> channels,
        CancellationToken cancellationToken)
    {
        var signals = new SignalSet();
        var caughtUp = true;
        foreach (var cursor in cursors)
        {
            var (samples, last) = (0, recording.Recording.NextSequence(cursor.Source) - 1);
            await foreach (var batch in store.ReadBatchesAsync(
                recording, cursor.Source, cursor.LastSequence + 1, last, cancellationToken))
            {
                samples += Add(signals, batch, cursor.ClockOffset, channels);
                cursor.LastSequence = batch.Sequence;
                if (samples >= SamplesPerStep)
                {
                    break;
                }
            }

            caughtUp &= cursor.LastSequence == last;
        }

        return (signals, caughtUp);
    }

    /// <returns>The number of samples and markers added.</returns>
    private static int Add(SignalSet signals, Batch batch, double clockOffset, IReadOnlyCollection<string> channels)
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
