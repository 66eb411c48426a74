using CardioMesh.Core;
using CardioMesh.Storage.Chunks;

namespace CardioMesh.Storage.Tests;

public abstract partial class StoreContract
{
    [Fact]
    public async Task The_log_is_trimmed_behind_packing_and_past_a_source_that_has_stopped()
    {
        await using var other = await OpenStore.OpenAsync(Connect());
        var (stopped, busy) = (await Store.NewRecordingAsync("p1"), await Store.NewRecordingAsync("p2"));
        var (stored, values) = (await Store.AppendAsync(stopped, 7), Enumerable.Range(1, 100).Select(n => (double)n));
        foreach (var value in values)
        {
            stored = await Store.AppendAsync(busy, value);
        }

        Assert.Equal(values, await other.ValuesAsync(busy));
        await Store.Get<Packer>().PackAsync(stored.Id, Token);
        Assert.Equal(101, await TrimmedLogAsync());
        Store.Clock.Ahead = TimeSpan.FromDays(100 * 365);
        Assert.Equal(0, await TrimmedLogAsync());

        await Store.AppendAsync(stopped, 8);
        Assert.Equal([7, 8], await other.ValuesAsync(stopped));
        Assert.Equal(values, await other.ValuesAsync(busy));

        async Task<int> TrimmedLogAsync()
        {
            await Store.Get<LooseBatches>().TrimLogAsync(Token);
            return await CountAsync("landings");
        }
    }

    [Fact]
    public async Task Two_servers_that_write_in_turns_and_pack_and_trim_all_the_while_lose_and_double_nothing()
    {
        const int Batches = 600;
        await using var other = await OpenStore.OpenAsync(Connect());
        OpenStore[] servers = [Store, other];
        ResourceName[] names = [await Store.NewRecordingAsync("p1"), await Store.NewRecordingAsync("p2")];

        // To this server every chain is old, so it files them by key while they grow.
        other.Clock.Ahead = TimeSpan.FromDays(100 * 365);
        var writing = Task.WhenAll(names.Select((name, seed) => Task.Run(() => WriteAsync(name, new(seed)))));
        await Task.WhenAll(servers.Select(server => Task.Run(() => TidyAsync(server))).Append(writing));

        await using var restarted = await OpenStore.OpenAsync(Connect());
        foreach (var (server, name) in servers.Append(restarted).SelectMany(one => names.Select(name => (one, name))))
        {
            Assert.Equal(Enumerable.Range(1, Batches).Select(n => (double)n), await server.ValuesAsync(name));
        }

        Assert.NotEqual(0, await CountAsync("chunks"));

        async Task WriteAsync(ResourceName name, Random random)
        {
            var (stored, turn) = (await Store.Recordings.GetAsync(name), 0);
            for (var value = 1; value <= Batches; value++, turn += random.Next(40) == 0 ? 1 : 0)
            {
                stored = await servers[turn % 2].CommitAsync(OpenStore.NextBatch(stored, value));
            }
        }

        async Task TidyAsync(OpenStore server)
        {
            for (var round = 0; !writing.IsCompleted || round < names.Length; round++)
            {
                await server.Get<Packer>().PackAsync((await server.Recordings.GetAsync(names[round % 2])).Id, Token);
                await server.Get<LooseBatches>().TrimLogAsync(Token);
                await Task.Delay(5, Token);
            }
        }
    }

    [Fact]
    public async Task A_batch_that_lost_or_whose_commit_failed_is_not_remembered()
    {
        await using var other = await OpenStore.OpenAsync(Connect());
        var name = await Store.NewRecordingAsync();
        var stored = await Store.AppendAsync(name, 1);
        Store.Database.FailAt = FailurePoint.BeforeTheCommit;
        await AssertUnavailableAsync(() => Store.CommitAsync(OpenStore.NextBatch(stored, -1)));
        Store.Database.FailAt = FailurePoint.Never;
        await other.AppendAsync(name, 2);

        Assert.Null(await Store.CommitAsync(OpenStore.NextBatch(stored, -2)));

        Assert.Equal([1, 2], await Store.ValuesAsync(name));
    }
}
