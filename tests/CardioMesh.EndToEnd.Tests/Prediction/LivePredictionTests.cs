using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Prediction;

public sealed class LivePredictionTests
{
    [Fact]
    public async Task Live_predictions_equal_the_batch_ones_across_a_killed_server()
    {
        await using var server = new ServerProcess();
        await server.StartAsync();
        using var before = new Api(server.GrpcAddress);
        var signals = SimulatedWalks.Of(1);
        var recording = await before.NewRecordingAsync(
            await before.NewStudyAsync(),
            signals.Subject,
            SimulatedWalks.Rule("live", Trigger.Live),
            SimulatedWalks.Rule("whole", Trigger.RecordingClosed));
        var batches = signals.Batches();
        await before.SendAsync(recording, batches[..10]);
        await Eventually.TrueAsync(
            async () => (await before.GetAsync(recording)).Sources.Count == 2, "a prediction is stored");
        await before.SendAsync(recording, batches[10..15]);

        await server.KillAsync();
        await server.StartAsync();

        using var after = new Api(server.GrpcAddress);
        await after.SendAsync(recording, batches[15..]);
        await after.CloseAsync(recording);
        await after.AssertLiveEqualsBatchAsync(recording);
    }
}
