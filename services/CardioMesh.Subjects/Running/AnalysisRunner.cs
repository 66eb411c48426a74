using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.Storage.Results;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Live;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Subjects.Running;

/// <summary>Makes one attempt at a due analysis, and stores what came of it.</summary>
internal sealed class AnalysisRunner(
    DueAnalysisStore dueAnalyses,
    ResultStore results,
    SubjectStore subjects,
    RuleCalls ruleCalls,
    LiveSteps liveSteps,
    CallInvoker services,
    Limits limits,
    PlanInstruments instruments,
    TimeProvider clock)
{
    private const int MaxFaults = 3;
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(2);

    public Task RunAsync(DueAnalysis due, CancellationToken cancellationToken) =>
        RunAsync(due, live: null, cancellationToken);

    /// <returns>With a result only if that is now stored.</returns>
    public Task<Attempt> StepAsync(LiveWork work, CancellationToken cancellationToken) =>
        RunAsync(work.Due, work, cancellationToken);

    private async Task<Attempt> RunAsync(DueAnalysis due, LiveWork? live, CancellationToken cancellationToken)
    {
        using var span = PlanInstruments.StartAnalysis(due);
        var attempt = await WhileOwedAsync(due, live, cancellationToken);
        if (attempt.Result is not { } result)
        {
            return attempt;
        }

        var latest = await results.FindLatestAsync(due.Firing);
        (result.CreateTime, result.Supersedes) = (clock.GetUtcNow().ToTimestamp(), latest?.Name ?? "");
        if (latest is not null && ResultName.Parse(latest.Name).Recording == due.Recording
            && AnswerOf(latest).IsSameAs(AnswerOf(result)))
        {
            result.Name = latest.Name;
        }

        var isSettled = await dueAnalyses.TrySettleAsync(due, result);
        if (isSettled)
        {
            instruments.Settled(result);
        }

        return isSettled ? attempt : default;
    }

    /// <summary>
    /// What must be equal for a redo to leave the old result standing. A response has a hash of its input, but a live
    /// rule's summary does not show what was derived.
    /// </summary>
    private static Result AnswerOf(Result result)
    {
        var answer = new Result(result) { Name = "", CreateTime = null, Supersedes = "" };
        if (result.Live is null)
        {
            answer.Subject = null;
            answer.Inputs.Clear();
            answer.ClearReadUntil();
        }

        return answer;
    }

    /// <summary>Stops the attempt if it is cancelled, or if its input changes, on whichever server that is.</summary>
    private async Task<Attempt> WhileOwedAsync(DueAnalysis due, LiveWork? live, CancellationToken cancellationToken)
    {
        using var owed = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var attempt = AttemptAsync(due, live, owed.Token);
        try
        {
            do
            {
                await ((Task)attempt).WaitAsync(DueAnalysisStore.Heartbeat, clock, CancellationToken.None)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            while (!attempt.IsCompleted && await dueAnalyses.TryMarkRunningAsync(due));

            return attempt.IsCompleted ? await attempt : default;
        }
        finally
        {
            await owed.CancelAsync();
            await ((Task)attempt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<Attempt> AttemptAsync(DueAnalysis due, LiveWork? live, CancellationToken cancellationToken)
    {
        var result = due.Order.Clone();
        try
        {
            if (live is not null)
            {
                result.Subject = live.Subject;
                return await liveSteps.StepAsync(live, cancellationToken);
            }

            result.Subject = (await subjects.GetAsync(due.Recording.Subject!)).Attributes;
            var deadline = clock.GetUtcNow().UtcDateTime + Deadline;
            var call = new AnalysisCall(services, limits, new(null, deadline, cancellationToken));
            return new(await ruleCalls.CallAsync(due, result, call));
        }
        catch (Exception exception) when (!cancellationToken.IsCancellationRequested)
        {
            return new(await FailOrPostponeAsync(due, result, AnalysisFailure.Of(exception)));
        }
    }

    private async Task<Result?> FailOrPostponeAsync(DueAnalysis due, Result result, AnalysisFailure failure)
    {
        var faults = due.Faults + (failure.Kind == AnalysisFailureKind.Fault ? 1 : 0);
        if (failure.Kind == AnalysisFailureKind.Refused || faults >= MaxFaults)
        {
            result.Failure = failure.Cause;
            return result;
        }

        instruments.Retried(result.Rule, failure.Cause);
        await dueAnalyses.PostponeAsync(due with { Faults = faults }, RetryDelay);
        return null;
    }
}
