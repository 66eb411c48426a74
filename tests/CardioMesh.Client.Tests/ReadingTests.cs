using CardioMesh.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace CardioMesh.Client.Tests;

/// <summary>Each test's server fails before every third message.</summary>
public sealed class ReadingTests : IAsyncDisposable
{
    private readonly ScriptedServer server = new();
    private int messages;

    public ReadingTests()
    {
        server.BeforeAnswer = _ => ++messages % 3 == 0 ? throw ScriptedServer.Unavailable : Task.CompletedTask;
        server.StoredResults.AddRange(Enumerable.Range(1, 7).Select(i => new Result { Name = $"r{i}" }));
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Fact]
    public async Task A_list_has_every_page()
    {
        var client = await server.StartAsync();

        Assert.Equal(server.StoredResults, await client.ListResultsAsync("studies/s", Token).ToListAsync(Token));
    }

    [Fact]
    public async Task A_watch_gives_each_event_once()
    {
        var client = await server.StartAsync();

        var events = await client.WatchAsync(new() { Parent = "studies/s" }, Token).Take(7).ToListAsync(Token);

        Assert.Equal(server.StoredResults, events.Select(response => response.Result));
    }

    [Fact]
    public async Task A_recording_comes_back_whole_with_its_clock_offset_added()
    {
        server.Stored("a").AddRange(Enumerable.Range(0, 3).Select(i => new Batch
        {
            Sequence = i + 1,
            Channels = { new Signal { Name = "bp", Regular = new() { Start = i, Rate = 2 }, Values = { i, -i } } },
            Markers = { new Marker { Time = i, Label = "beep" } },
        }));

        var signals = await (await server.StartAsync()).ReadSignalsAsync("a", Token);

        var pressure = Assert.Single(signals.Channels);
        Assert.Equal([0, 0, 1, -1, 2, -2], pressure.Values);
        Assert.Equal([100, 100.5, 101, 101.5, 102, 102.5], pressure.Times);
        Assert.Equal([100, 101, 102], signals.Markers.Select(marker => marker.Time));
    }

    [Fact]
    public async Task A_server_that_never_answered_is_not_waited_for_as_an_outage_is()
    {
        using var channel = GrpcChannel.ForAddress($"http://127.0.0.1:{FreePort.Next()}");
        var client = new CardioMeshClient(
            channel, new() { ConnectTimeout = TimeSpan.FromMilliseconds(300), OutageTimeout = TimeSpan.MaxValue });

        var failure = await Assert.ThrowsAsync<RpcException>(
            () => client.EnsureStudyAsync("s", cancellationToken: Token).WaitAsync(TimeSpan.FromMinutes(2), Token));

        Assert.Contains(failure.StatusCode, new[] { StatusCode.Unavailable, StatusCode.DeadlineExceeded });
    }
}
