using System.Net;
using System.Net.Sockets;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Mesh;

public sealed class RestartTests
{
    [Fact]
    public async Task A_server_killed_between_close_and_result_still_produces_exactly_one_result()
    {
        // A kinetics service that takes the call and never answers holds the server at just that point.
        using var silentService = new TcpListener(IPAddress.Loopback, 0);
        silentService.Start();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Services__kinetics"] = $"http://{silentService.LocalEndpoint}";
        await server.StartAsync();
        using var before = new Api(server.GrpcAddress);
        var recording = await before.NewRecordingAsync(
            await before.NewStudyAsync(SimulatedSteps.Rule(Trigger.RecordingClosed)));
        await before.SendAsync(recording, SimulatedSteps.Batches());
        await before.CloseAsync(recording);
        using var heldCall = await silentService.AcceptTcpClientAsync(TestContext.Current.CancellationToken);
        Assert.Equal(1, (await before.GetAsync(recording)).PendingAnalyses);

        await server.KillAsync();
        server.Environment.Clear();
        await server.StartAsync();

        using var after = new Api(server.GrpcAddress);
        var result = Assert.Single(await after.SettledResultsAsync(recording));
        Assert.Equal(SimulatedSteps.Tau, result.Kinetics.Phases[0].Tau.Value, tolerance: 1);
        await after.CloseAsync(recording);
        Assert.Equal([result], await after.SettledResultsAsync(recording));
        Assert.Equal(SimulatedSteps.Batches(), await after.StoredBatchesAsync(recording));
    }

    [Fact]
    public async Task An_absent_service_holds_up_no_batch_and_sigterm_ends_open_streams_cleanly()
    {
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Services__kinetics"] = $"http://127.0.0.1:{FreePort.Next()}";
        await server.StartAsync();
        using var api = new Api(server.GrpcAddress);
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.StepFinished)));
        Assert.All(await api.SendAsync(recording, SimulatedSteps.Batches()), answer => Assert.Null(answer.Refusal));
        Assert.Equal(2, (await api.GetAsync(recording)).PendingAnalyses);
        using var ingest = api.Ingest.Ingest(Api.Call);
        using var watch = api.Watch.Watch(new() { Parent = recording }, Api.Call);
        await Task.WhenAll(ingest.ResponseHeadersAsync, watch.ResponseHeadersAsync);
        var endings = Task.WhenAll(
            Assert.ThrowsAsync<RpcException>(ingest.ResponseStream.MoveNext),
            Assert.ThrowsAsync<RpcException>(watch.ResponseStream.MoveNext));

        Assert.Equal(0, await server.StopAsync());

        // A sender whose half is still open may see the connection close before it has read its status.
        var (sender, watcher) = ((await endings)[0], (await endings)[1]);
        Assert.True(
            sender.StatusCode == StatusCode.Unavailable || sender.Status.DebugException is IOException, $"{sender}");
        Assert.Equal(new Status(StatusCode.Unavailable, "The server is stopping. Connect again."), watcher.Status);
    }
}
