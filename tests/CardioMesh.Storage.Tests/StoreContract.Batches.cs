namespace CardioMesh.Storage.Tests;

public abstract partial class StoreContract
{
    [Theory, InlineData(true), InlineData(false)]
    public async Task Of_two_writers_of_one_revision_exactly_one_wins(bool onTwoServers)
    {
        await using var other = await OpenStore.OpenAsync(Connect());
        var name = await Store.NewRecordingAsync();
        var winners = new List<double>();

        for (var round = 0; round < 40; round++)
        {
            var stored = await Store.Recordings.GetAsync(name);
            var outcomes = await Task.WhenAll(
                Store.CommitAsync(OpenStore.NextBatch(stored, 0, OpenStore.Occasion($"a{round}"))),
                (onTwoServers ? other : Store).CommitAsync(
                    OpenStore.NextBatch(stored, 1, OpenStore.Occasion($"b{round}"))));
            winners.Add(Array.IndexOf(outcomes, Assert.Single(outcomes, outcome => outcome is not null)));
            Assert.Equal(
                $"{"ab"[(int)winners[^1]]}{round}", (await Store.Due.NextAsync(name)).Order.Rule.Id);
        }

        Assert.Equal(winners, await Store.ValuesAsync(name));
    }

    [Theory]
    [InlineData(FailurePoint.BeforeTheTransaction, false)]
    [InlineData(FailurePoint.BetweenItsStatements, false)]
    [InlineData(FailurePoint.BeforeTheCommit, false)]
    [InlineData(FailurePoint.AfterTheCommit, true)]
    public async Task A_failing_commit_is_never_reported_as_stored_and_its_repeat_stores_once(
        FailurePoint point, bool tookEffect)
    {
        var name = await Store.NewRecordingAsync();
        var change = OpenStore.NextBatch(await Store.Recordings.GetAsync(name), 7, OpenStore.Occasion("fit"));
        Store.Database.FailAt = point;

        await AssertUnavailableAsync(() => Store.CommitAsync(change));

        Store.Database.FailAt = FailurePoint.Never;
        Assert.Equal(tookEffect ? [7] : [], await Store.ValuesAsync(name));
        Assert.Equal(tookEffect ? 1 : 0, await Store.Due.CountAsync(name));
        Assert.Equal(tookEffect, await Store.CommitAsync(change) is null);
        Assert.Equal([7], await Store.ValuesAsync(name));
        Assert.Equal(1, await Store.Due.CountAsync(name));
    }

    [Fact]
    public async Task Short_and_long_batches_are_read_back_once_each_in_order()
    {
        var stored = await Store.Recordings.GetAsync(await Store.NewRecordingAsync());
        for (var sequence = 1; sequence <= 620; sequence++)
        {
            var change = OpenStore.NextBatch(stored, 0);
            change.Batch.Channels[0].Values.Add(new double[sequence == 560 ? 3000 : 0]);
            stored = await Store.CommitAsync(change);
        }

        foreach (var (first, last) in new[] { (1, 620), (1, 512), (7, 39), (100, 613), (560, 560) })
        {
            var batches = Store.Recordings.ReadBatchesAsync(
                stored, "cart", first, last, TestContext.Current.CancellationToken);
            Assert.Equal(Enumerable.Range(first, last - first + 1), batches.Select(batch => (int)batch.Sequence));
        }
    }

    [Fact]
    public async Task A_full_store_reports_nothing_as_stored_and_goes_on_when_there_is_room()
    {
        var name = await Store.NewRecordingAsync();
        var change = OpenStore.NextBatch(await Store.AppendAsync(name, 1), 2);
        change.Batch.Channels[0].Values.Add(new double[100_000]);
        await FillAsync();

        await AssertUnavailableAsync(() => Store.CommitAsync(change));

        Assert.Equal([1], await Store.ValuesAsync(name));
        await MakeRoomAsync();
        Assert.NotNull(await Store.CommitAsync(change));
        Assert.Equal([1, 2], await Store.ValuesAsync(name));
    }

    [Fact]
    public async Task Writes_wait_for_their_commit_and_those_that_queue_up_share_one()
    {
        var names = await Task.WhenAll(Enumerable.Range(0, 50).Select(n => Store.NewRecordingAsync($"p{n}")));
        var recordings = await Task.WhenAll(names.Select(Store.Recordings.GetAsync));
        var gate = new TaskCompletionSource();
        Store.Database.CommitGate = gate.Task;
        var commitsBefore = Store.Database.Commits;

        var writes = recordings.Select(stored => Store.CommitAsync(OpenStore.NextBatch(stored, 1)))
            .ToList();
        await Store.Database.CommitReached;
        Assert.DoesNotContain(writes, write => write.IsCompleted);
        gate.SetResult();

        Assert.All(await Task.WhenAll(writes), Assert.NotNull);
        Assert.InRange(Store.Database.Commits - commitsBefore, 1, 2);
    }
}
