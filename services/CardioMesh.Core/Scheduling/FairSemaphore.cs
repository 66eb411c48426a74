namespace CardioMesh.Core.Scheduling;

/// <summary>On whose behalf work is done.</summary>
public readonly record struct Share(string Study, string Site)
{
    /// <summary>For work whose owner is not known, which is then done in order of arrival.</summary>
    public static Share Anybody { get; } = new("", "");
}

/// <summary>
/// Gives its permits to the waiting studies in turn, and within a study to its sites in turn. So however much one has
/// queued, another waits only for its own turn.
/// </summary>
public sealed class FairSemaphore(int permits)
{
    private readonly Lock gate = new();

    // At both levels the next to be served is first, and goes to the back once it has been.
    private readonly OrderedDictionary<string, OrderedDictionary<string, Queue<TaskCompletionSource>>> studies = [];
    private int free = permits;

    public bool TryEnter()
    {
        lock (gate)
        {
            var isFree = free > 0;
            free -= isFree ? 1 : 0;
            return isFree;
        }
    }

    public async Task EnterAsync(Share share, CancellationToken cancellationToken)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            if (TryEnter())
            {
                return;
            }

            studies.TryAdd(share.Study, []);
            studies[share.Study].TryAdd(share.Site, []);
            studies[share.Study][share.Site].Enqueue(turn);
        }

        using var giveUp = cancellationToken.Register(() => turn.TrySetCanceled(cancellationToken));
        await turn.Task;
    }

    public void Release()
    {
        lock (gate)
        {
            while (studies.Count > 0)
            {
                // One who has given up does not take the permit.
                if (TakeNext().TrySetResult())
                {
                    return;
                }
            }

            free++;
        }
    }

    private static void Rotate<T>(OrderedDictionary<string, T> turns, bool hasMore)
    {
        var (key, value) = turns.GetAt(0);
        turns.RemoveAt(0);
        if (hasMore)
        {
            turns.Add(key, value);
        }
    }

    private TaskCompletionSource TakeNext()
    {
        var sites = studies.GetAt(0).Value;
        var waiting = sites.GetAt(0).Value;
        var next = waiting.Dequeue();
        Rotate(sites, hasMore: waiting.Count > 0);
        Rotate(studies, hasMore: sites.Count > 0);
        return next;
    }
}
