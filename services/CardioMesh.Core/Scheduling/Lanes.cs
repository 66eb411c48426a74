namespace CardioMesh.Core.Scheduling;

/// <summary>
/// Keeps slow work from holding up the rest, with no need to know beforehand what is slow. Work starts in the quick
/// lane. If it outlasts the allowance it moves to the slow lane, and if that is full it is stopped, to start afresh
/// when there is room. Live steps, which are short and which somebody is waiting for, have a lane of their own.
/// </summary>
public sealed class Lanes(int workers, int slowWorkers, int liveWorkers, TimeSpan allowance, TimeProvider clock)
{
    private readonly FairSemaphore live = new(liveWorkers);
    private readonly FairSemaphore quick = new(workers);
    private readonly FairSemaphore slow = new(slowWorkers);

    public Task<T> RunLiveAsync<T>(Share share, Func<CancellationToken, Task<T>> work, CancellationToken token) =>
        RunInAsync(live, share, work, token);

    public Task<T> RunSlowAsync<T>(Share share, Func<CancellationToken, Task<T>> work, CancellationToken token) =>
        RunInAsync(slow, share, work, token);

    /// <param name="work">It must be safe to start twice, and must end soon after it is cancelled.</param>
    public async Task<T> RunAsync<T>(Share share, Func<CancellationToken, Task<T>> work, CancellationToken token)
    {
        using (var stop = CancellationTokenSource.CreateLinkedTokenSource(token))
        {
            var lane = quick;
            await lane.EnterAsync(share, token);
            try
            {
                var attempt = work(stop.Token);
                await ((Task)attempt).WaitAsync(allowance, clock, CancellationToken.None)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (!attempt.IsCompleted && slow.TryEnter())
                {
                    lane.Release();
                    lane = slow;
                }
                else if (!attempt.IsCompleted)
                {
                    await stop.CancelAsync();
                }

                return await attempt;
            }
            catch (Exception) when (stop.IsCancellationRequested && !token.IsCancellationRequested)
            {
                // However it ended, it was stopped here, and gets its turn below.
            }
            finally
            {
                lane.Release();
            }
        }

        return await RunSlowAsync(share, work, token);
    }

    private static async Task<T> RunInAsync<T>(
        FairSemaphore lane, Share share, Func<CancellationToken, Task<T>> work, CancellationToken token)
    {
        await lane.EnterAsync(share, token);
        try
        {
            return await work(token);
        }
        finally
        {
            lane.Release();
        }
    }
}
