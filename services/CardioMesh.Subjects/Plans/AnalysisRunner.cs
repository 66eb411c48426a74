using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Subjects.Plans;

/// <summary>Takes due analyses to their one result: loads the input, calls the service, and stores what came of it.</summary>
internal sealed class AnalysisRunner(
    DueAnalysisStore dueAnalyses,
    RecordingStore recordings,
    SubjectStore subjects,
    SignalLoader loader,
    AnalysisRegistry registry,
    CallInvoker services,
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
            var result = due.Order.Clone();
            try
            {
                result.Subject = (await subjects.GetAsync(subject)).Attributes;
                result.MergeFrom(await CallAsync(due, result.Subject, cancellationToken));
            }
            catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
            {
                var failure = AnalysisFailure.Of(exception);
                var faults = due.Faults + (failure.Kind == AnalysisFailureKind.Fault ? 1 : 0);
                if (failure.Kind != AnalysisFailureKind.Refused && faults < MaxFaults)
                {
                    instruments.Retried(due.Order.Rule, span);
                    await dueAnalyses.PostponeAsync(due with { Faults = faults }, RetryDelay);
                    continue;
                }

                result.Failure = failure.Cause;
            }

            result.CreateTime = clock.GetUtcNow().ToTimestamp();
            if (await dueAnalyses.TrySettleAsync(due, result))
            {
                instruments.Settled(result, span);
            }
        }
    }

    private async Task<Result> CallAsync(DueAnalysis due, SubjectAttributes? attributes, CancellationToken cancellationToken)
    {
        var rule = due.Order.Rule;
        var analysis = registry.For(rule);
        var (required, optional) = analysis.Channels(rule.Analysis);
        var recording = await recordings.GetAsync(due.Recording);
        var signals = await loader.LoadAsync(recording, due.Order.Inputs, [.. required, .. optional], cancellationToken);
        signals.Subject = attributes;

        var options = new CallOptions(deadline: clock.GetUtcNow().UtcDateTime + Deadline, cancellationToken: cancellationToken);
        return await analysis.CallAsync(services, rule.Analysis, signals, options);
    }
}
