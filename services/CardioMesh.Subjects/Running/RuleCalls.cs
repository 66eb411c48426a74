using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Reading;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Running;

/// <summary>Calls a rule's analysis on the recording as it now is, up to the firing's time.</summary>
internal sealed class RuleCalls(
    SourceSurvey recordings, SignalLoader loader, AnalysisRegistry registry, DueAnalysisStore dueAnalyses)
{
    /// <param name="result">The order, with the subject's attributes. The rest is filled in.</param>
    public async Task<Result> CallAsync(DueAnalysis due, Result result, AnalysisCall call)
    {
        var stored = await recordings.ReadAsync(due.Recording);
        var (recording, analysis, options) = (stored.Recording, registry.For(result.Rule), result.Rule.Analysis);
        var input = new RuleInput(analysis.Channels(options));
        var (until, firstStray) = EndOfReading(result, recording, input);
        var offered = SampleSelection.Of(recording, input);
        var selection = new SampleSelection(offered.Inputs, [.. offered.Exclusions.Where(e => e.From <= until)], until);
        selection.CopyTo(result);

        var subject = result.Subject.Only(input.Needs.Traits);
        var signals = new SignalSet();
        try
        {
            call = call with { OwnOptions = result.Adjustments?.Options.FirstOrDefault()?.Analysis };
            result.MergeFrom(analysis is ICumulativeAnalysis cumulative
                ? await cumulative.CallByPartsAsync(
                    options, new StoredParts(dueAnalyses, due, recording, input, selection, subject, LoadAsync), call)
                : await CallOnWholeAsync());
        }
        catch (Exception failure) when (
            AnalysisFailure.Of(failure).Cause is { Reason: ChannelSelection.ClockJumpReason })
        {
            result.Failure = AnalysisFailure.Of(failure).Cause;
        }

        if (result.Failure is { Reason: ChannelSelection.ClockJumpReason } restart)
        {
            restart.Message = Segments.DescribeRestart(signals, recording) ?? restart.Message;
        }

        return ResultMarks.AddTo(result, firstStray);

        async Task<Result> CallOnWholeAsync()
        {
            var keptBack = selection.Exclusions.Where(exclusion => !analysis.TryExclude(options, exclusion));
            var read = selection with
            {
                Exclusions = [.. keptBack],
                Lookahead = offered.LookaheadOf(result.Rule, until),
            };
            return await analysis.CallAsync(options, await LoadAsync(read), call);
        }

        // What was read last is kept, to name the segment if the analysis finds a restarted clock in it.
        async Task<SignalSet> LoadAsync(SampleSelection read)
        {
            signals = await loader.LoadAsync(stored, read, input, call.Options.CancellationToken);
            signals.Subject = subject;
            return signals;
        }
    }

    private static (double Until, double? FirstStray) EndOfReading(Result order, Recording recording, RuleInput input)
    {
        var until = order.HasTriggerTime ? Occasion.Covers(order) : double.PositiveInfinity;
        return input.FirstStray(recording) is { } stray && stray <= until
            ? (input.FurthestReach(recording), stray)
            : (until, null);
    }
}
