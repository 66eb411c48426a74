using System.Collections.Concurrent;
using CardioMesh.Core.Scheduling;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects.Running;

/// <summary>
/// Runs analyses outside the grains' turns, so that they keep taking batches. A recording's analyses run one at a time
/// and in order, beside its live steps, and each waits its turn among studies and sites. The queue is only a hint: what
/// it loses, <see cref="AnalysisSweeper"/> brings back.
/// </summary>
internal sealed partial class AnalysisQueue(
    DueAnalysisStore store,
    LiveWorkStore liveWork,
    AnalysisRunner runner,
    TimeProvider clock,
    ILogger<AnalysisQueue> logger) : IHostedService, IDisposable
{
    private const int MaxSlowRules = 1000;

    // Live steps go in groups of up to this many. It is small beside the batches that a commit can hold, so under load
    // steps become fewer and longer, and acknowledgements come first.
    private const int LiveWorkers = 256;

    // Each worker holds one analysis's input in memory.
    private static readonly int Workers = Math.Clamp(2 * Environment.ProcessorCount, 4, 16);
    private static readonly TimeSpan Allowance = TimeSpan.FromSeconds(2);

    private readonly Lanes lanes = new(Workers, Workers / 2, LiveWorkers, Allowance, clock);
    private readonly CancellationTokenSource stopping = new();

    // The backlogs being worked off, at most two a recording, and whether more fell due since the store was last read.
    private readonly Dictionary<Backlog, (Task Work, bool HasMore)> backlogs = [];

    // The rules whose last run was slow. Their other firings go straight to the slow lane.
    private readonly ConcurrentDictionary<(string Study, string Rule), bool> slowRules = new();

    private enum Turn
    {
        NothingDue,
        Taken,
        NeedsSlowLane,
    }

    public void Enqueue(Backlog backlog)
    {
        // Without the caller's context, so that its span does not become the parent of every later one.
        using var noFlow = ExecutionContext.SuppressFlow();
        lock (backlogs)
        {
            var work =
                backlogs.TryGetValue(backlog, out var known) ? known.Work : Task.Run(() => WorkOffAsync(backlog));
            backlogs[backlog] = (work, HasMore: true);
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        Task all;
        lock (backlogs)
        {
            all = Task.WhenAll(backlogs.Values.Select(backlog => backlog.Work));
        }

        await all.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => stopping.Dispose();

    private async Task WorkOffAsync(Backlog backlog)
    {
        while (TakeHint(backlog))
        {
            try
            {
                while (await TakeTurnAsync(backlog, stopping.Token) == Turn.Taken)
                {
                    stopping.Token.ThrowIfCancellationRequested();
                }
            }
            catch (Exception failure) when (!stopping.IsCancellationRequested)
            {
                LogInterrupted(failure.GetType().Name);
            }
        }
    }

    private bool TakeHint(Backlog backlog)
    {
        lock (backlogs)
        {
            if (backlogs[backlog] is (var work, HasMore: true) && !stopping.IsCancellationRequested)
            {
                backlogs[backlog] = (work, HasMore: false);
                return true;
            }

            return !backlogs.Remove(backlog);
        }
    }

    private async Task<Turn> TakeTurnAsync(Backlog backlog, CancellationToken token)
    {
        var (share, starts) = (new Share(backlog.Recording.Study.Id, backlog.Site), 0);
        if (backlog.IsLive)
        {
            return await lanes.RunLiveAsync(share, stop => StepAsync(backlog, stop), token);
        }

        // A second start is one in the slow lane.
        var turn = await lanes.RunAsync(share, stop => RunNextAsync(backlog, mayBeSlow: ++starts > 1, stop), token);
        return turn == Turn.NeedsSlowLane
            ? await lanes.RunSlowAsync(share, stop => RunNextAsync(backlog, mayBeSlow: true, stop), token)
            : turn;
    }

    private async Task<Turn> StepAsync(Backlog backlog, CancellationToken token)
    {
        if (await liveWork.NextAsync(backlog.Recording) is not { } work)
        {
            return Turn.NothingDue;
        }

        var attempt = await runner.StepAsync(work, token);
        if (attempt.Result is not null)
        {
            // The recording's other analyses were waiting for this rule's last step.
            Enqueue(backlog with { IsLive = false });
        }

        // Whatever has woken it meanwhile has left a hint, or is found by the sweep.
        return attempt.Rests && !work.HasOthers ? Turn.NothingDue : Turn.Taken;
    }

    private async Task<Turn> RunNextAsync(Backlog backlog, bool mayBeSlow, CancellationToken token)
    {
        var started = clock.GetTimestamp();
        if (await store.NextAsync(backlog.Recording) is not { } due)
        {
            return Turn.NothingDue;
        }

        var rule = (due.Recording.Study.Id, due.Order.Rule.Id);
        if (!mayBeSlow && slowRules.ContainsKey(rule))
        {
            return Turn.NeedsSlowLane;
        }

        try
        {
            await runner.RunAsync(due, token);
            return Turn.Taken;
        }
        finally
        {
            Remember(rule, isSlow: token.IsCancellationRequested || clock.GetElapsedTime(started) >= Allowance);
        }
    }

    private void Remember((string, string) rule, bool isSlow)
    {
        if (slowRules.Count >= MaxSlowRules)
        {
            slowRules.Clear();
        }

        _ = isSlow ? slowRules.TryAdd(rule, true) : slowRules.TryRemove(rule, out _);
    }

    [LoggerMessage(LogLevel.Warning, "A recording's analyses were interrupted by {Failure}, and stay due.")]
    private partial void LogInterrupted(string failure);
}
