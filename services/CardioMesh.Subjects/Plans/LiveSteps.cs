using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Moves live rules on: sends the new measured samples and the carry-over state to the service, and has the grain store
/// the output, the new state and the cursors together. So a step that is repeated after a crash derives nothing twice.
/// </summary>
internal sealed class LiveSteps(
    RecordingStore recordings,
    LiveProgressStore progressStore,
    DueAnalysisStore dueAnalyses,
    SignalLoader loader,
    AnalysisRegistry registry,
    SubjectGrains grains)
{
    private const int MaxWarnings = 20;

    /// <summary>The next batch of the rule's source, or null where a step derived nothing.</summary>
    public static Batch? BatchOf(LiveOutput output, Rule rule, Recording recording)
    {
        var source = LiveProgress.SourceOf(rule);
        var batch = new Batch
        {
            Source = source,
            Sequence = recording.NextSequence(source),
            Channels = { output.Channels.Where(signal => signal.Values.Count > 0) },
            Markers = { output.Markers },
        };
        return batch.Channels.Count + batch.Markers.Count > 0 ? batch : null;
    }

    /// <returns>
    /// The rule's result once its last step is stored; until then null, and the rule stays due or rests.
    /// </returns>
    public async Task<Result?> StepAsync(DueAnalysis due, SubjectAttributes? attributes, AnalysisCall call)
    {
        var stored = await recordings.GetAsync(due.Recording);
        var progress = await progressStore.GetAsync(stored, due.Order.Rule);
        if (progress.Finished)
        {
            return progress.SoFar;
        }

        var soFar = new Result(progress.SoFar) { Subject = attributes };
        var analysis = (ILiveAnalysis)registry.For(soFar.Rule);
        var (required, optional) = analysis.Channels(soFar.Rule.Analysis);
        FollowMeasuredSources(soFar, stored.Recording);
        var (signals, caughtUp) = await loader.LoadNewAsync(
            stored, soFar.Inputs, [.. required, .. optional], call.Options.CancellationToken);
        signals.Subject = attributes;
        var last = caughtUp && stored.Recording.CloseTime is not null;
        if (last)
        {
            CheckArrived(required, stored.Recording);
        }

        var input = new LiveInput { Signals = signals, State = progress.State, Last = last };
        var output = await analysis.StepAsync(soFar.Rule.Analysis, input, call);
        AddToSummary(soFar.Live, output);
        var appended = await grains.CallAsync(
            due.Recording,
            grain => grain.AppendDerivedAsync($"{due.Recording}", progress.Step + 1, last, soFar, output));
        if (appended && caughtUp && !last)
        {
            await dueAnalyses.RestAsync(due);
        }

        return null;
    }

    private static void FollowMeasuredSources(Result soFar, Recording recording)
    {
        foreach (var source in recording.Sources.Where(source => !LiveProgress.IsDerived(source.Id)))
        {
            if (soFar.Inputs.All(cursor => cursor.Source != source.Id))
            {
                // The offset is fixed from here on: a change midway would be a clock jump to the analysis.
                soFar.Inputs.Add(new SourceCursor { Source = source.Id, ClockOffset = source.ClockOffset });
            }
        }
    }

    private static void CheckArrived(IReadOnlyList<string> required, Recording recording)
    {
        var measured = recording.Sources.Where(source => !LiveProgress.IsDerived(source.Id)).ToList();
        foreach (var name in required)
        {
            if (!measured.Any(
                source => source.Channels.Any(extent => ChannelSelection.Selects(name, source.Id, extent.Name))))
            {
                throw RefusalException.BadData(
                    "CHANNEL_MISSING",
                    $"No source sent '{name}', which the live analysis needs. Send it, or change the rule.");
            }
        }
    }

    private static void AddToSummary(LiveSummary summary, LiveOutput output)
    {
        summary.Channels.Add([.. output.Channels.Select(signal => signal.Name).Except(summary.Channels)]);
        summary.SampleCount += output.Channels.Sum(signal => signal.Values.Count);
        summary.MarkerCount += output.Markers.Count;
        var fresh = Notices.Of(output).ExceptBy(summary.Warnings, notice => notice.Text);
        Notices added = [.. fresh.Take(MaxWarnings - summary.Warnings.Count)];
        added.AddTo(summary);
        summary.Provenance = output.Provenance is null ? null : new Provenance(output.Provenance) { InputHash = "" };
    }
}
