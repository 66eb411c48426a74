using System.Collections.Concurrent;
using CardioMesh.Core.Scheduling;

namespace CardioMesh.Core.Tests;

public sealed class SchedulingTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Studies_take_turns_and_within_a_study_its_sites_do()
    {
        var semaphore = new FairSemaphore(0);
        string[] arrivals = ["a north", "a north", "a north", "a south", "b west", "b west"];
        var waiting = arrivals.ToDictionary(
            who => semaphore.EnterAsync(new(who.Split(' ')[0], who.Split(' ')[1]), Token));
        var served = new List<string>();

        while (waiting.Count > 0)
        {
            semaphore.Release();
            waiting.Remove(await Task.WhenAny(waiting.Keys), out var who);
            served.Add(who);
        }

        Assert.Equal(["a north", "b west", "a south", "b west", "a north", "a north"], served);
    }

    [Fact]
    public async Task One_who_gives_up_waiting_takes_no_permit()
    {
        var semaphore = new FairSemaphore(0);
        using var giveUp = new CancellationTokenSource();
        var waiting = semaphore.EnterAsync(Share.Anybody, giveUp.Token);

        await giveUp.CancelAsync();
        semaphore.Release();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        Assert.True(semaphore.TryEnter());
    }

    [Fact]
    public async Task Requests_that_come_together_share_calls_and_each_gets_its_own_answer_or_its_calls_failure()
    {
        var sizes = new ConcurrentBag<int>();
        var doubler = new Coalescer<int, int>(
            numbers =>
            {
                sizes.Add(numbers.Count);
                return numbers.Contains(-1)
                    ? throw new IOException()
                    : Task.FromResult<IReadOnlyList<int>>(numbers.ConvertAll(number => 2 * number));
            },
            TimeSpan.FromMilliseconds(200),
            _ => 1 / 32.0);

        var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(doubler.AskAsync));

        Assert.Equal(Enumerable.Range(0, 100).Select(number => 2 * number), answers);
        Assert.Equal(32, sizes.Max());
        await Assert.ThrowsAsync<IOException>(() => doubler.AskAsync(-1));
        Assert.Equal(2, await doubler.AskAsync(1));
    }

    [Fact]
    public async Task Quick_work_gets_past_any_amount_of_slow_work_which_all_ends_too()
    {
        var lanes =
            new Lanes(workers: 1, slowWorkers: 1, liveWorkers: 1, TimeSpan.FromMilliseconds(20), TimeProvider.System);
        var mayEnd = new TaskCompletionSource<int>();
        var slow = Enumerable.Range(0, 4)
            .Select(_ => lanes.RunAsync(Share.Anybody, mayEnd.Task.WaitAsync, Token))
            .ToList();

        Assert.Equal(1, await lanes.RunAsync(Share.Anybody, _ => Task.FromResult(1), Token));

        Assert.DoesNotContain(slow, work => work.IsCompleted);
        mayEnd.SetResult(2);
        Assert.All(await Task.WhenAll(slow), answer => Assert.Equal(2, answer));
    }
}
