using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Kinetics;

public sealed class KineticsGrpcService(Limits limits) : KineticsService.KineticsServiceBase
{
    public override Task<FitKineticsResponse> FitKinetics(FitKineticsRequest request, ServerCallContext context) =>
        KineticsOptionSet.Instance.ApplyAsync(request.Options, options =>
        {
            var recordings = RecordingsOf(request);
            var fit = new KineticsAnalysis(limits).Fit(recordings, options, context.CancellationToken);

            // A pooled fit does not list which onsets are whose.
            recordings.ForEach(
                one => fit.WarnOfClockSteps(one.Signals, time => recordings.Count > 1 || IsInRepeat(fit, time)));
            return fit;
        });

    public override Task<PlanRepeatsResponse> PlanRepeats(PlanRepeatsRequest request, ServerCallContext context) =>
        RepeatsOptionSet.Instance.ApplyAsync(request, plan => RepeatPlanner.Plan(plan, limits));

    private static bool IsInRepeat(FitKineticsResponse fit, double time) =>
        fit.Options.Onsets.Any(onset => time >= onset - fit.Options.Baseline && time <= onset + fit.Options.Duration);

    private static List<KineticsRecording> RecordingsOf(FitKineticsRequest request) =>
        request is { Signals: null, Recordings.Count: > 0 }
            ? [.. request.Recordings]
            : [new() { Signals = request.Signals }, .. request.Recordings];
}
