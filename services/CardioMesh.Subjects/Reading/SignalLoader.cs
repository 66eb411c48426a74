using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Reading;

/// <summary>Joins stored batches into the input of an analysis, on the recording's clock.</summary>
public sealed class SignalLoader(RecordingStore store, Limits limits)
{
    /// <summary>
    /// Each source's channels, with their samples in the order sent. The analysis puts them in order.
    /// </summary>
    public async Task<SignalSet> LoadAsync(
        StoredRecording recording, SampleSelection selection, RuleInput input, CancellationToken cancellationToken)
    {
        var (samples, markers) = (new SignalSetBuilder(), new List<Marker>());
        var next = new Dictionary<string, (string Source, Sample Sample)>();
        var horizon = selection.Until + selection.Lookahead;
        foreach (var cursor in selection.Inputs.OrderBy(cursor => cursor.Source, StringComparer.Ordinal))
        {
            if (recording.Recording.FindSource(cursor.Source) is not { } source || !input.Concerns(source))
            {
                continue;
            }

            var runs = await RunsAsync(recording, cursor, first: 1);
            await foreach (var batch in runs.Where(run => run.Start <= horizon && run.End >= selection.From)
                .ToAsyncEnumerable()
                .SelectMany(run => ReadAsync(recording, cursor, run, input, cancellationToken)))
            {
                foreach (var sample in SamplesOf(batch, cursor, selection, input))
                {
                    if (selection.Spans(sample.Time))
                    {
                        samples.Add(cursor.Source, sample);
                    }

                    if (sample.Time >= selection.Until && sample.Time <= horizon)
                    {
                        KeepIfNext(cursor.Source, sample);
                    }
                }

                markers.AddRange(batch.Markers
                    .Select(marker => new Marker(marker) { Time = marker.Time + cursor.ClockOffset })
                    .Where(marker => input.Needs.Markers && selection.Spans(marker.Time)));
                limits.CheckAnalysisSamples(samples.Count + markers.Count);
            }
        }

        foreach (var (source, sample) in next.Values.Distinct().Where(one => one.Sample.Time > selection.Until))
        {
            samples.Add(source, sample);
        }

        return new() { Channels = { samples.Signals }, Markers = { markers.OrderBy(marker => marker.Time) } };

        void KeepIfNext(string source, Sample sample)
        {
            foreach (var name in input.Needs.Required)
            {
                if (ChannelSelection.Selects(name, source, sample.Part.Name)
                    && !(next.TryGetValue(name, out var known) && known.Sample.Time <= sample.Time))
                {
                    next[name] = (source, sample);
                }
            }
        }
    }

    /// <summary>
    /// The samples of a batch from <see cref="ReadAsync"/> that the rule reads and nobody has excluded.
    /// </summary>
    internal static IEnumerable<Sample> SamplesOf(
        Batch batch, SourceCursor cursor, SampleSelection selection, RuleInput input)
    {
        foreach (var part in batch.Channels.Where(part => input.Needs.Includes(cursor.Source, part.Name)))
        {
            var excluded = selection.Exclusions.Count > 0 ? selection.ExcludedFrom(cursor.Source, part.Name) : null;
            for (var i = 0; i < part.Values.Count; i++)
            {
                var time = part.TimeAt(i) + cursor.ClockOffset;
                if (excluded is null || !Holds(excluded, time))
                {
                    yield return new(part, time, part.Values[i]);
                }
            }
        }

        static bool Holds(List<TimeInterval> spans, double time) => spans.Exists(span => span.Holds(time));
    }

    /// <summary>A source's batches from one on, in runs whose times are on the recording's clock.</summary>
    internal async Task<IEnumerable<BatchRun>> RunsAsync(StoredRecording recording, SourceCursor cursor, long first)
    {
        return (await store.RunsAsync(recording, cursor.Source, first, cursor.LastSequence)).Select(run => run with
        {
            Start = run.Start + OffsetsIn(run).Min() + cursor.ClockOffset - TimeIntervals.Rounding,
            End = run.End + OffsetsIn(run).Max() + cursor.ClockOffset + TimeIntervals.Rounding,
        });

        // Only those in force in the run: a restarted clock's offset of weeks would widen every run by as much.
        IEnumerable<double> OffsetsIn(BatchRun run) => cursor.SegmentOffsets
            .Where(offset => offset.Start.Sequence >= run.First && offset.Start.Sequence <= run.Last)
            .Select(offset => offset.Seconds)
            .Append(cursor.SegmentOffsets.LastOrDefault(offset => offset.Start.Sequence < run.First)?.Seconds ?? 0);
    }

    /// <summary>The rule's channels, with the segments' offsets added, but not yet the source's.</summary>
    internal IAsyncEnumerable<Batch> ReadAsync(
        StoredRecording recording, SourceCursor cursor, BatchRun run, RuleInput input, CancellationToken token)
    {
        var channels = recording.Recording.FindSource(cursor.Source)!.Channels.Select(extent => extent.Name)
            .Where(name => input.Needs.Includes(cursor.Source, name))
            .ToHashSet();
        return store.ReadBatchesAsync(recording, cursor.Source, run.First, run.Last, channels, token)
            .Select(batch => batch.WithSegmentOffsets(cursor.SegmentOffsets));
    }
}
