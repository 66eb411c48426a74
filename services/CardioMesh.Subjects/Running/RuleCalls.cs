using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Reading;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Running;

/// <summary>Calls a rule's analysis on the recording as it now is, up to the firing's time.</summary>
internal sealed class RuleCalls(SourceSurvey recordings, SignalLoader loader, AnalysisRegistry registry)
{
    /// <param name="result">The order, with the subject's attributes. The rest is filled in.</param>
    public async Task<Result> CallAsync(ResourceName name, Result result, AnalysisCall call)
    {
        var stored = await recordings.ReadAsync(name);
        var (recording, analysis, options) = (stored.Recording, registry.For(result.Rule), result.Rule.Analysis);
        var input = new RuleInput(analysis.Channels(options));
        var (until, firstStray) = EndOfReading(result, recording, input);
        var offered = SampleSelection.Of(recording, input);
        var selection = new SampleSelection(offered.Inputs, [.. offered.Exclusions.Where(e => e.From <= until)], until);
        selection.CopyTo(result);

        // The sample after an excluded one might come later, and in order, without making this firing due again.
        var lookahead = Occasion.Lookahead(result.Rule);
        var isClear = !offered.Exclusions.Any(span => span.To >= until && span.From <= until + lookahead);

        var keptBack = selection.Exclusions.Where(exclusion => !analysis.TryExclude(options, exclusion));
        var read = selection with { Exclusions = [.. keptBack], Lookahead = isClear ? lookahead : 0 };
        var signals = await loader.LoadAsync(stored, read, input, call.Options.CancellationToken);
        signals.Subject = result.Subject.Only(input.Needs.Traits);
        try
        {
            var own = result.Adjustments?.Options.FirstOrDefault()?.Analysis;
            result.MergeFrom(await analysis.CallAsync(options, signals, call with { OwnOptions = own }));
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
    }

    private static (double Until, double? FirstStray) EndOfReading(Result order, Recording recording, RuleInput input)
    {
        var until = order.HasTriggerTime ? Occasion.Covers(order) : double.PositiveInfinity;
        return input.FirstStray(recording) is { } stray && stray <= until
            ? (input.FurthestReach(recording), stray)
            : (until, null);
    }
}
