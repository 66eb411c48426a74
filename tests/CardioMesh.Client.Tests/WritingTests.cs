using System.Collections.Concurrent;
using System.Diagnostics;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Client.Tests;

public sealed class WritingTests : IAsyncDisposable
{
    private readonly ScriptedServer server = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public async Task Every_batch_of_every_recording_is_stored_once_however_the_stream_breaks(int seed)
    {
        var random = new Random(seed);
        var faults = new ConcurrentQueue<int>(Enumerable.Range(0, 600).Select(_ => random.Next(100)));
        server.BeforeAnswer = call =>
        {
            var fault = faults.TryDequeue(out var next) ? next : -1;
            if (fault == 0)
            {
                call.GetHttpContext().Abort();
            }

            return fault == 1 ? throw ScriptedServer.Unavailable : Task.CompletedTask;
        };
        await using var session = (await server.StartAsync(new() { MaxUnacknowledgedBatches = 16 })).OpenSession();
        double[] values = [.. Enumerable.Range(0, 200).Select(i => (double)i)];
        string[] recordings = ["a", "b", "c"];

        await Task.WhenAll(
            recordings.Select(async name => await WriteAsync(await session.ResumeAsync(name, "cart", Token), values)));

        Assert.All(recordings, name => Assert.Equal(values, ValuesOf(server.Stored(name))));
        Assert.True(server.Received.Count > 600, "Nothing was sent twice, so no fault was met.");
    }

    [Fact]
    public async Task A_silent_server_is_left_and_the_batch_is_sent_again()
    {
        server.BeforeAnswer = call =>
            Task.Delay(server.Received.Count == 1 ? Timeout.Infinite : 0, call.CancellationToken);
        await using var session =
            (await server.StartAsync(new() { ResponseTimeout = TimeSpan.FromSeconds(1) })).OpenSession();

        await WriteAsync(await session.ResumeAsync("a", "cart", Token), 7);

        Assert.Equal([7], ValuesOf(server.Stored("a")));
        Assert.True(server.Received.Count >= 2);
    }

    [Fact]
    public async Task Writing_waits_while_the_window_is_full()
    {
        var gate = new TaskCompletionSource();
        server.BeforeAnswer = _ => gate.Task;
        await using var session = (await server.StartAsync(new() { MaxUnacknowledgedBatches = 2 })).OpenSession();
        var writer = await session.ResumeAsync("a", "cart", Token);
        await writer.WriteAsync(BatchOf(1), Token);
        await writer.WriteAsync(BatchOf(2), Token);

        var third = writer.WriteAsync(BatchOf(3), Token);
        await Eventually.TrueAsync(() => Task.FromResult(!server.Received.IsEmpty), "the first batch has arrived");
        Assert.False(third.IsCompleted);
        Assert.Equal(0, writer.LastStoredSequence);

        gate.SetResult();
        await third;
        await writer.FlushAsync(Token);
        Assert.Equal(3, writer.LastStoredSequence);
    }

    [Fact]
    public async Task A_refusal_hands_back_what_was_not_stored_and_the_session_goes_on()
    {
        var gate = new TaskCompletionSource();
        server.BeforeAnswer = _ => gate.Task;
        await using var session = (await server.StartAsync()).OpenSession();
        var writing = WriteAsync(await session.ResumeAsync("a", "cart", Token), 1, double.NaN, 3);
        gate.SetResult();

        var refused = await Assert.ThrowsAsync<BatchRefusedException>(() => writing);
        Assert.Equal(("NOT_FINITE", 1), (refused.Refusal.Reason, refused.LastStoredSequence));
        Assert.Equal([double.NaN, 3], ValuesOf(refused.Unstored));

        await WriteAsync(await session.ResumeAsync("a", "cart", Token), 2, 3);
        Assert.Equal([1, 2, 3], ValuesOf(server.Stored("a")));
    }

    [Fact]
    public async Task A_replay_adds_only_what_is_new_and_nothing_if_an_old_batch_differs()
    {
        await using var session = (await server.StartAsync()).OpenSession();
        await WriteAsync(await session.ReplayAsync("a", "cart", Token), 1, 2);
        await WriteAsync(await session.ReplayAsync("a", "cart", Token), 1, 2, 3);
        var other = await session.ReplayAsync("a", "cart", Token);

        var refused = await Assert.ThrowsAsync<BatchRefusedException>(() => WriteAsync(other, 1, 2, 9, 4, 5));

        Assert.Equal("BATCH_CHANGED", refused.Refusal.Reason);
        Assert.Equal([1, 2, 3], ValuesOf(server.Stored("a")));
    }

    [Theory, InlineData(StatusCode.Unavailable, 0), InlineData(StatusCode.PermissionDenied, 3600)]
    public async Task A_final_failure_or_too_long_an_outage_reaches_every_waiting_writer(
        StatusCode code, int outageSeconds)
    {
        server.BeforeAnswer = _ => throw new RpcException(new Status(code, "No."));
        var client = await server.StartAsync(
            new() { MaxUnacknowledgedBatches = 1, OutageTimeout = TimeSpan.FromSeconds(outageSeconds) });
        await using var session = client.OpenSession();
        SourceWriter[] writers =
            [await session.ResumeAsync("a", "cart", Token), await session.ResumeAsync("b", "cart", Token)];

        var failures = await Task.WhenAll(
            writers.Select(writer => Assert.ThrowsAsync<RpcException>(() => WriteAsync(writer, 1, 2))));

        Assert.All(failures, failure => Assert.Equal(new Status(code, "No."), failure.Status));
    }

    [Fact]
    public async Task Each_batch_carries_a_span_of_its_own_that_names_nothing()
    {
        using var root = new Activity("test").Start();
        var spans = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "CardioMesh.Client",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        await using var session = (await server.StartAsync()).OpenSession();

        await WriteAsync(await session.ResumeAsync("a", "cart", Token), 1, 2);

        var own = spans.Where(span => span.Parent == root).ToList();
        Assert.Equal(["GetRecording", "SendBatch", "SendBatch"], own.Select(span => span.DisplayName));
        Assert.Equal(own.Skip(1).Select(span => span.Id), server.Received.Select(request => request.Traceparent));
        Assert.Empty(own.SelectMany(span => span.TagObjects));
    }

    private static Batch BatchOf(double value) =>
        new() { Channels = { new Signal { Name = "hr", Times = { 0 }, Values = { value } } } };

    private static IEnumerable<double> ValuesOf(IEnumerable<Batch> batches) =>
        batches.Select(batch => batch.Channels[0].Values[0]);

    private static async Task WriteAsync(SourceWriter writer, params double[] values)
    {
        foreach (var value in values)
        {
            await writer.WriteAsync(BatchOf(value), Token);
        }

        await writer.FlushAsync(Token);
    }
}
