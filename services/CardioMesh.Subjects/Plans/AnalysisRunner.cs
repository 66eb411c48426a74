using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Takes due analyses to their one result: loads the input, calls the service, and stores what came of it.
/// </summary>
internal sealed class AnalysisRunner(
    DueAnalysisStore dueAnalyses,
    RecordingStore recordings,
    SubjectStore subjects,
    SignalLoader loader,
    LiveSteps liveSteps,
    AnalysisRegistry registry,
    CallInvoker services,
    Limits limits,
    PlanInstruments instruments,
    TimeProvider clock)
{
    private const int MaxFaults = 3;

    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(2);

    public async Task RunDueAsync(ResourceName subject, CancellationToken cancellationToken)
    {
        while (await dueAnalyses.NextAsync(subject) is { } due)
        {
            using var span = PlanInstruments.StartAnalysis(due);
            if (await AttemptAsync(due, subject, cancellationToken) is { } result)
            {
                result.CreateTime = clock.GetUtcNow().ToTimestamp();
                if (await dueAnalyses.TrySettleAsync(due, result))
                {
                    instruments.Settled(result);
                }
            }
        }
    }

    /// <returns>The result or failure to store, or null if it is too early for either.</returns>
    private async Task<Result?> AttemptAsync(DueAnalysis due, ResourceName subject, CancellationToken cancellationToken)
    {
        var result = due.Order.Clone();
        try
        {
            result.Subject = (await subjects.GetAsync(subject)).Attributes;
            var deadline = clock.GetUtcNow().UtcDateTime + Deadline;
            var call = new AnalysisCall(services, limits, new(null, deadline, cancellationToken));
            return result.Rule.Trigger == Trigger.Live
                ? await liveSteps.StepAsync(due, result.Subject, call)
                : await CallAsync(due.Recording, result, call);
        }
        catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
        {
            return await FailOrPostponeAsync(due, result, AnalysisFailure.Of(exception));
        }
    }

    private async Task<Result> CallAsync(ResourceName name, Result result, AnalysisCall call)
    {
        var recording = await recordings.GetAsync(name);
        // Live rules may have derived more from the same measured batches since the trigger fired.
        var measured = result.Inputs.Where(cursor => !LiveProgress.IsDerived(cursor.Source)).ToList();
        result.Inputs.Clear();
        result.Inputs.Add(
            measured.Concat(recording.Recording.Cursors().Where(cursor => LiveProgress.IsDerived(cursor.Source))));

        var analysis = registry.For(result.Rule);
        var (required, optional) = analysis.Channels(result.Rule.Analysis);
        var signals = await loader.LoadAsync(
            recording, result.Inputs, [.. required, .. optional], call.Options.CancellationToken);
        signals.Subject = result.Subject;
        result.MergeFrom(await analysis.CallAsync(result.Rule.Analysis, signals, call));
        return result;
    }

    private async Task<Result?> FailOrPostponeAsync(DueAnalysis due, Result result, AnalysisFailure failure)
    {
        var faults = due.Faults + (failure.Kind == AnalysisFailureKind.Fault ? 1 : 0);
        if (failure.Kind == AnalysisFailureKind.Refused || faults >= MaxFaults)
        {
            result.Failure = failure.Cause;
            return result;
        }

        instruments.Retried(result.Rule);
        await dueAnalyses.PostponeAsync(due with { Faults = faults }, RetryDelay);
        return null;
    }
}
