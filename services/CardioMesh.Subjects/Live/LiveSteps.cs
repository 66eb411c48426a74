using System.Collections.Concurrent;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Reading;
using CardioMesh.Subjects.Recordings;
using CardioMesh.Subjects.Running;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Subjects.Live;

/// <summary>
/// Moves live rules on: sends the new measured samples and the carry-over state to the service, and has the grain store
/// the output, the new state and the position together. So a step that is repeated after a crash derives nothing twice.
/// A rule whose input has changed behind it is first rewound.
/// </summary>
internal sealed class LiveSteps(
    SourceSurvey recordings,
    DueAnalysisStore dueAnalyses,
    SignalLoader loader,
    AnalysisRegistry registry,
    LiveCalls calls,
    Limits limits,
    SubjectGrains grains)
{
    private const int MaxWarnings = 20;
    private const int MaxKnownRules = 100;

    // Working out what a rule reads costs more than a step, and most recordings share their rules.
    private readonly ConcurrentDictionary<ByteString, RuleInput> inputs = new();

    /// <returns>The rule has a result once its last step is stored. Until then it stays due or rests.</returns>
    public async Task<Attempt> StepAsync(LiveWork work, CancellationToken cancellationToken)
    {
        var (due, stored, progress) = (work.Due, await recordings.CompleteAsync(work.Stored), work.Progress);
        var (input, now) = (InputOf(due.Order.Rule), new Result(due.Order) { Subject = work.Subject });
        if (RewindTime(progress, now, stored.Recording, input) is { } time)
        {
            await RewindAsync(due, progress, time);
            return default;
        }

        if (progress.Finished)
        {
            now.Live = progress.SoFar.Live;
            SampleSelection.Of(stored.Recording, input).CopyTo(now);
            return new(ResultMarks.AddTo(now, input.FirstStray(stored.Recording)));
        }

        try
        {
            return new(null, Rests: await AdvanceAsync(work, now, input, cancellationToken));
        }
        catch (Exception failure) when (AnalysisFailure.Of(failure).Kind == AnalysisFailureKind.Refused)
        {
            // How far it got depends on how the samples arrived, so a rule that fails keeps no output.
            await RewindAsync(due, progress, double.NegativeInfinity);
            throw;
        }
    }

    /// <summary>From when the steps so far no longer hold. Null if they all do.</summary>
    private static double? RewindTime(LiveProgress progress, Result now, Recording recording, RuleInput input)
    {
        var (then, position) = (progress.SoFar, progress.Position);
        if (progress.IsAtStart)
        {
            return null;
        }

        if (position.Recording != recording.Name
            || !then.Rule.IsSameAs(now.Rule)
            || (then.Subject.Differences(now.Subject) & input.Needs.Traits) != 0
            || !position.Channels.SequenceEqual(input.Present(recording)))
        {
            return double.NegativeInfinity;
        }

        var first =
            SampleSelection.Of(recording, input).FirstDifferenceFrom(SampleSelection.Of(then), recording, input);
        var isReopened = progress.Finished && (recording.CloseTime is null || HasGrown(recording, then));
        return first <= position.Through || isReopened || (progress.Finished && first < double.PositiveInfinity)
            ? Math.Min(first, position.Through) - LiveFeed.Lookback
            : null;
    }

    /// <summary>It may have been reopened, sent more and closed again since the last step.</summary>
    private static bool HasGrown(Recording recording, Result soFar) =>
        soFar.Inputs.Any(cursor => recording.NextSequence(cursor.Source) - 1 != cursor.LastSequence);

    private static void CheckArrived(RuleInput input, Recording recording)
    {
        if (input.Needs.Required.Except(input.Present(recording)).FirstOrDefault() is { } name)
        {
            throw RefusalException.BadData(
                "CHANNEL_MISSING",
                $"No source sent '{name}', which the live analysis needs. Send it, or change the rule.");
        }
    }

    private static LiveSummary Summarize(LiveSummary before, LiveOutput output, Notices ofInput)
    {
        var summary = new LiveSummary
        {
            Source = before.Source,
            Channels = { before.Channels.Union(output.Channels.Select(signal => signal.Name)) },
            SampleCount = before.SampleCount + output.Channels.Sum(signal => signal.Values.Count),
            MarkerCount = before.MarkerCount + output.Markers.Count,
            Provenance = output.Provenance is null ? null : new Provenance(output.Provenance) { InputHash = "" },
        };

        // Sorted, so that their order does not show where the steps were cut.
        var all = Notices.Of(before).Concat(Notices.Of(output)).Concat(ofInput).DistinctBy(notice => notice.Text);
        Notices kept = [.. all.Take(MaxWarnings).OrderBy(notice => notice.Text, StringComparer.Ordinal)];
        kept.AddTo(summary);
        return summary;
    }

    private RuleInput InputOf(Rule rule)
    {
        if (inputs.Count >= MaxKnownRules)
        {
            inputs.Clear();
        }

        return inputs.GetOrAdd(rule.ToByteString(), _ => new PlannedRule(registry.For(rule), rule).Input);
    }

    /// <returns>Whether the rule now rests.</returns>
    private async Task<bool> AdvanceAsync(
        LiveWork work, Result soFar, RuleInput input, CancellationToken cancellationToken)
    {
        var (due, stored, _, progress) = work;
        var (feed, isClosed) = (new LiveFeed(stored, input, progress), stored.Recording.CloseTime is not null);
        if (isClosed)
        {
            CheckArrived(input, stored.Recording);
        }

        await feed.ReadAsync(loader, cancellationToken);
        if (feed.LateTime is { } late)
        {
            await RewindAsync(due, progress, late - LiveFeed.Lookback);
            return false;
        }

        var last = feed.IsCaughtUp && isClosed;
        var rests = feed.IsCaughtUp && !last;

        var isIdle = feed.IsEmpty && !last;
        var isStored = !isIdle && await TrySendAsync();

        // An ordinary step rests in its own commit. One after a failure has that to withdraw too.
        if (isIdle || (isStored && rests && due.IsRedo))
        {
            await dueAnalyses.RestAsync(due);
        }

        return isIdle || (isStored && rests);

        async Task<bool> TrySendAsync()
        {
            var notices = new Notices();
            var signals = feed.Arrange(notices, limits);
            signals.Subject = soFar.Subject.Only(input.Needs.Traits);
            var step = new LiveInput
            {
                Signals = signals,
                State = progress.State,
                Last = last,
                Channels = { feed.Position.Channels },
            };
            var output = await calls.StepAsync(soFar.Rule.Analysis, step, cancellationToken);
            soFar.Live = Summarize(progress.SoFar.Live, output, notices);
            feed.Selection.CopyTo(soFar);
            var taken = new LiveStep(
                progress.Step + 1, last, soFar, feed.Position, output, rests ? (due.Id, due.Firings) : null);
            return await grains.CallAsync(due.Recording, grain => grain.AppendDerivedAsync($"{due.Recording}", taken));
        }
    }

    private Task RewindAsync(DueAnalysis due, LiveProgress progress, double time) => progress.IsAtStart
        ? Task.CompletedTask
        : grains.CallAsync(
            due.Recording, grain => grain.RewindAsync($"{due.Recording}", progress.Step + 1, due.Order.Rule, time));
}
