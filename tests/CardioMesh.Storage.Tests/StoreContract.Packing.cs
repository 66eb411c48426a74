using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Tests;

public abstract partial class StoreContract
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Packing_changes_nothing_that_is_read_even_while_two_servers_do_it()
    {
        await using var other = await OpenStore.OpenAsync(Connect());
        var (stored, sent) = await WornAsync("shirt", batches: 2200, isClosed: true);

        var packing = Task.WhenAll(
            new[] { Store, other }.Select(server => Task.Run(() => server.Get<Packer>().PackAsync(stored.Id, Token))));
        do
        {
            Assert.Equal(sent, await ReadAsync(stored, 1, 2200));
        }
        while (!packing.IsCompleted);

        await packing;
        Assert.Equal((0, 2 * 3), (await CountAsync("batches"), await CountAsync("chunks")));
        Assert.Equal(sent[2040..2060], await ReadAsync(stored, 2041, 2060));
        Assert.Equal(
            [new(5, 2048, 1, 2048), new BatchRun(2049, 2200, 2049, 2200)],
            await Store.Recordings.RunsAsync(stored, "shirt", 5, 2200));
    }

    [Theory]
    [InlineData(FailurePoint.BeforeTheCommit)]
    [InlineData(FailurePoint.AfterTheCommit)]
    public async Task Packing_that_is_cut_short_goes_on_later_and_spares_the_latest_output(FailurePoint point)
    {
        var (stored, sent) = await WornAsync("live:vo2", batches: 300, isClosed: false);
        Store.Database.FailAt = point;

        await AssertUnavailableAsync(() => Store.Get<Packer>().PackAsync(stored.Id, Token));

        Store.Database.FailAt = FailurePoint.Never;
        Assert.Equal(sent, await ReadAsync(stored, 1, 300));
        await Store.Get<Packer>().PackAsync(stored.Id, Token);
        Assert.Equal(16, await CountAsync("batches"));
        Assert.Equal(sent, await ReadAsync(stored, 1, 300));
    }

    [Theory]
    [InlineData("UPDATE chunks SET body = (SELECT body FROM chunks WHERE part = 'hr')", "does not match")]
    [InlineData("UPDATE chunks SET end_time = -1", "does not match its checksum")]
    [InlineData("DELETE FROM chunks WHERE part = 'acc'", "its channel 'acc' is missing")]
    [InlineData("DELETE FROM chunks WHERE part = ''", "its frame is missing")]
    [InlineData("DELETE FROM chunks", "it is missing")]
    public async Task A_damaged_chunk_is_named(string damage, string how)
    {
        var (stored, _) = await WornAsync("shirt", batches: 100, isClosed: true);
        await Store.Get<Packer>().PackAsync(stored.Id, Token);

        await Store.Get<Sql>().WriteAsync(damage, new { });

        var run = Assert.Single(await Store.Recordings.RunsAsync(stored, "shirt", 1, 100), one => one.End >= 100);
        var refusal = await Assert.ThrowsAsync<RefusalException>(() => ReadAsync(stored, run.First, run.Last));
        Assert.StartsWith($"The chunk with batches 1 to 100 of 'shirt' in {stored.Recording.Name} is", refusal.Message);
        Assert.Contains(how, refusal.Message);
    }

    [Fact]
    public async Task A_reader_of_one_channel_touches_no_other()
    {
        var (stored, sent) = await WornAsync("shirt", batches: 100, isClosed: false);
        await Store.Get<Packer>().PackAsync(stored.Id, Token);
        await Store.Get<Sql>().WriteAsync("UPDATE chunks SET end_time = 0 WHERE part = 'acc'", new { });

        var read = Store.Recordings.ReadBatchesAsync(stored, "shirt", 1, 100, new HashSet<string> { "hr" }, Token);

        Assert.Equal(sent.Select(batch => batch.Channels[0]), read.Select(batch => Assert.Single(batch.Channels)));
    }

    [Fact]
    public async Task A_replay_takes_back_derived_batches_from_the_middle_of_a_chunk()
    {
        var (stored, sent) = await WornAsync("live:vo2", batches: 100, isClosed: false);
        await Store.Get<Packer>().PackAsync(stored.Id, Token);
        var checkpoint = LiveProgress.Start(new() { Id = "vo2" }) with
        {
            Position = new() { Derived = new() { LastSequence = 40 } },
        };
        var next = new Batch(sent[40]) { Sequence = 1001 };

        stored = await Store.CommitAsync(
            new(stored, stored.Recording, Schedule.Unchanged) { Live = checkpoint, IsRewind = true });
        await Store.CommitAsync(new(stored, stored.Recording, Schedule.Unchanged, next));

        Assert.Equal([.. sent[..40], next], await ReadAsync(stored, 1, 1001));
    }

    private Task<int> CountAsync(string table) =>
        Store.Get<Sql>().ScalarAsync<int>($"SELECT COUNT(*) FROM {table}", null);

    private async Task<List<Batch>> ReadAsync(StoredRecording stored, long first, long last) =>
        await Store.Recordings.ReadBatchesAsync(stored, stored.Recording.Sources[0].Id, first, last, Token)
            .ToListAsync(Token);

    private async Task<(StoredRecording, List<Batch>)> WornAsync(string source, int batches, bool isClosed)
    {
        var stored = await Store.Recordings.GetAsync(await Store.NewRecordingAsync());
        List<Batch> sent =
        [
            .. Enumerable.Range(1, batches).Select(second => new Batch
            {
                Source = source,
                Sequence = second,
                Channels =
                {
                    new Signal { Name = "hr", Times = { second }, Values = { 60 + second % 50 } },
                    new Signal { Name = "acc", Times = { second }, Values = { Math.Sin(second) } },
                },
            }),
        ];
        await Task.WhenAll(sent.Select(batch => Store.Get<Sql>().WriteAsync(
            "INSERT INTO batches VALUES (@Id, @source, @Sequence, @body)",
            new { stored.Id, source, batch.Sequence, body = batch.ToByteArray() })));
        var after = new Recording(stored.Recording)
        {
            Sources = { new Source { Id = source, LastSequence = batches } },
            CloseTime = isClosed ? new() : null,
        };
        return (await Store.CommitAsync(new(stored, after, Schedule.Unchanged)), sent);
    }
}
