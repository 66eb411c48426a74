namespace CardioMesh.Core.Scheduling;

/// <summary>
/// Turns requests that come at about the same time into one call, for work whose cost is mostly that of the call.
/// </summary>
/// <param name="call">Gives an answer to each request, in order. If it throws, they all fail.</param>
/// <param name="linger">How long a request waits for company.</param>
/// <param name="shareOf">The part of one call that a request fills.</param>
public sealed class Coalescer<TRequest, TAnswer>(
    Func<List<TRequest>, Task<IReadOnlyList<TAnswer>>> call, TimeSpan linger, Func<TRequest, double> shareOf)
{
    private const int MaxCalls = 4;

    private readonly Queue<(TRequest Request, TaskCompletionSource<TAnswer> Answer)> waiting = [];
    private readonly FairSemaphore calls = new(MaxCalls);

    public Task<TAnswer> AskAsync(TRequest request)
    {
        var answer = new TaskCompletionSource<TAnswer>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiting)
        {
            waiting.Enqueue((request, answer));
            if (waiting.Count == 1)
            {
                // The call is made for many, so it belongs to no one's trace.
                using var noFlow = ExecutionContext.SuppressFlow();
                _ = Task.Run(GatherAsync);
            }
        }

        return answer.Task;
    }

    private async Task GatherAsync()
    {
        await Task.Delay(linger);
        for (var hasMore = true; hasMore;)
        {
            await calls.EnterAsync(Share.Anybody, CancellationToken.None);
            var group = new List<(TRequest, TaskCompletionSource<TAnswer>)>();
            lock (waiting)
            {
                for (var filled = 0.0; filled < 1 && waiting.TryDequeue(out var next); filled += shareOf(next.Request))
                {
                    group.Add(next);
                }

                hasMore = waiting.Count > 0;
            }

            _ = CallAsync(group);
        }
    }

    private async Task CallAsync(List<(TRequest Request, TaskCompletionSource<TAnswer> Answer)> group)
    {
        try
        {
            var answers = await call(group.ConvertAll(one => one.Request));
            for (var i = 0; i < group.Count; i++)
            {
                group[i].Answer.SetResult(answers[i]);
            }
        }
        catch (Exception failure)
        {
            group.ForEach(one => one.Answer.TrySetException(failure));
        }
        finally
        {
            calls.Release();
        }
    }
}
