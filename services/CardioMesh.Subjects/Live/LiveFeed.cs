using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Reading;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Live;

/// <summary>
/// The samples of a live rule's next step. It goes by time and not by batch, and keeps the channels in step, so the
/// analysis is sent the same whatever the order in which they arrived.
/// </summary>
internal sealed class LiveFeed
{
    /// <summary>Seconds before a step in which it looks for overlaps, where a recording can have any.</summary>
    public const double Lookback = 3 * ClockOverlap.LongestStepBack;

    // A backlog is worked off in steps whose output is no larger than an ordinary batch.
    private const double SamplesPerStep = 20_000;
    private const double LongestStep = 3600;

    /// <summary>Seconds by which an optional channel may trail the rest. Analyses hold more than this for it.</summary>
    private const double LongestLag = 4 * 3600;

    private readonly StoredRecording stored;
    private readonly RuleInput input;
    private readonly LiveProgress progress;
    private readonly (double Before, double After) through;
    private readonly double lookback;
    private readonly SignalSetBuilder unsent = new();
    private readonly SignalSetBuilder recent = new();

    public LiveFeed(StoredRecording stored, RuleInput input, LiveProgress progress)
    {
        (this.stored, this.input, this.progress) = (stored, input, progress);
        var recording = stored.Recording;
        var channels = input.Needs.All.Select(name => input.Extents(recording, name)).ToList();
        var reach = recording.CloseTime is null ? input.CommonReach(recording) : input.FurthestReach(recording);
        var before = progress.Position.HasThrough ? progress.Position.Through : double.NegativeInfinity;
        var start = input.StretchesOf(recording, input.Needs.All).Where(stretch => stretch.To > before)
            .Select(stretch => Math.Max(stretch.From, before)).FirstOrDefault(reach);
        var rate = channels.SelectMany(parts => parts).Where(part => part.Extent.TypicalStep > 0)
            .Sum(part => 1 / part.Extent.TypicalStep);
        through =
            (before, Math.Max(before, Math.Min(reach, start + Math.Clamp(SamplesPerStep / rate, 1, LongestStep))));
        lookback = channels.Exists(parts => parts.Count > 1 || parts.Exists(part => part.Extent.ClockJumpCount > 0))
            ? Lookback
            : 0;
        IsCaughtUp = through.After >= reach;
        Selection = SampleSelection.Of(recording, input);
        Position = new(progress.Position) { Recording = recording.Name, Derived = null, Through = through.After };
        Position.Channels.Clear();
        Position.Channels.Add(input.Present(recording));
    }

    public SampleSelection Selection { get; }

    /// <summary>Where the rule stands after this step.</summary>
    public LivePosition Position { get; }

    public bool IsCaughtUp { get; }

    public bool IsEmpty => unsent.Count == 0 && through.After == through.Before;

    /// <summary>The time of a sample that came too late to be sent in order. The rule must then be rewound.</summary>
    public double? LateTime { get; private set; }

    public async Task ReadAsync(SignalLoader loader, CancellationToken cancellationToken)
    {
        foreach (var cursor in Selection.Inputs)
        {
            var seen = progress.SoFar.Inputs.FirstOrDefault(one => one.Source == cursor.Source)?.LastSequence ?? 0;
            var first = (seen == 0 ? 0 : Position.FinishedSequences.GetValueOrDefault(cursor.Source)) + 1;
            var finished = cursor.LastSequence;
            foreach (var run in await loader.RunsAsync(stored, cursor, first))
            {
                if (run.Start > through.After)
                {
                    finished = Math.Min(finished, run.First - 1);
                }
                else if (run.Last > seen || run.End > through.Before - lookback)
                {
                    await foreach (var batch in loader.ReadAsync(stored, cursor, run, input, cancellationToken))
                    {
                        var isNeededAgain = Take(batch, cursor, isNew: batch.Sequence > seen);
                        finished = isNeededAgain ? Math.Min(finished, batch.Sequence - 1) : finished;
                        if (LateTime is not null)
                        {
                            return;
                        }
                    }
                }
            }

            Position.FinishedSequences[cursor.Source] = finished;
        }
    }

    /// <summary>One signal in order of time for each channel, whichever sources it came from.</summary>
    /// <exception cref="RefusalException">
    /// A clock has restarted, or two sources send a required channel at once.
    /// </exception>
    public SignalSet Arrange(Notices notices, Limits limits)
    {
        var (signals, around) = (new SignalSet(), new SignalSet { Channels = { recent.Signals } });
        var gathered = unsent.Signals.ToList();
        foreach (var name in input.Needs.All)
        {
            try
            {
                around.Find(name, limits);
                signals.Channels.Add(Join(gathered, name));
            }
            catch (RefusalException) when (!input.Needs.Required.Contains(name))
            {
                // Only the analysis knows whether it reads this channel. If it does, it refuses it for the same cause.
                signals.Channels.Add(around.Channels.Where(signal => signal.IsSelectedBy(name)));
            }
            catch (RefusalException refusal) when (refusal.Reason is ChannelSelection.ClockJumpReason)
            {
                throw refusal.WithMessage(Segments.DescribeRestart(around, stored.Recording) ?? refusal.Message);
            }
        }

        foreach (var signal in around.Channels.Where(signal => Overlaps.Within(signal).Exists(one => !one.IsRestart)))
        {
            notices.Check(ClockSteps.Code, ClockSteps.Text(signal.Source, "where the recording lists a clock jump"));
        }

        return signals;
    }

    /// <returns>Whether a later step needs any of the batch.</returns>
    private bool Take(Batch batch, SourceCursor cursor, bool isNew)
    {
        var isNeededAgain = false;
        foreach (var sample in SignalLoader.SamplesOf(batch, cursor, Selection, input))
        {
            var time = sample.Time;
            isNeededAgain |= time > through.After - lookback;
            if (time > through.After)
            {
                continue;
            }

            if (lookback > 0 && time > through.Before - lookback)
            {
                recent.Add(cursor.Source, sample);
            }

            if (isNew && time <= through.Before && IsLate(cursor.Source, sample))
            {
                LateTime = Math.Min(time, LateTime ?? time);
            }
            else if (isNew || time > through.Before)
            {
                unsent.Add(cursor.Source, sample);
            }
        }

        return isNeededAgain;
    }

    private bool IsLate(string source, Sample sample) =>
        sample.Time < through.Before - LongestLag
        || progress.Position.LastTimes.Any(
            sent => sample.Time < sent.Value && ChannelSelection.Selects(sent.Key, source, sample.Part.Name));

    private Signal[] Join(List<Signal> gathered, string name)
    {
        if (gathered.FindAll(signal => signal.IsSelectedBy(name)) is not [var first, ..] parts)
        {
            return [];
        }

        var whole = parts is [var only] && Overlaps.IsInOrder(only) ? only : InOrder(parts);
        Position.LastTimes[name] = whole.Times[^1];
        return
        [
            new()
            {
                Name = first.Name,
                Unit = first.Unit,
                Source = name == first.Name ? "" : first.Source,
                Times = { whole.Times },
                Values = { whole.Values },
            },
        ];

        static Signal InOrder(List<Signal> parts)
        {
            var samples = parts.SelectMany(part => part.Times.Zip(part.Values)).OrderBy(one => one.First).ToList();
            return new()
            {
                Times = { samples.Select(one => one.First) },
                Values = { samples.Select(one => one.Second) },
            };
        }
    }
}
