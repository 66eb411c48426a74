using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.EndToEnd.Tests.Prediction;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Corrections;

[Collection<SharedServer>]
public sealed class LiveReplayTests(ServerProcess server) : IDisposable
{
    private static readonly List<Batch> Walk = SimulatedWalks.Of(1).Batches();

    private readonly Api api = new(server.GrpcAddress);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task A_mass_that_is_corrected_midway_holds_for_all_the_output_also_a_watchers()
    {
        var recording = await HalfSentAsync(new() { Mass = 17 });
        Assert.NotEmpty(Samples.Derived(await api.StoredBatchesAsync(recording)));

        await api.SetAttributesAsync(recording, new() { Mass = 71 });

        await FinishAsync(recording);
        var watched = new List<Batch>();
        using var watch = api.Watch.Watch(new() { Parent = recording }, Api.Call);
        var arrivals = watch.ResponseStream.ReadAllAsync(Api.Call.CancellationToken);
        await foreach (var arrival in arrivals.TakeWhile(one => one.Result is null))
        {
            watched.RemoveAll(batch => batch.Sequence > arrival.Replay?.KeptSequence);
            watched.AddRange(arrival.Derived is null ? [] : [arrival.Derived]);
        }

        Assert.Equal(Samples.Derived(await api.StoredBatchesAsync(recording)), Samples.Derived(watched));
    }

    [Fact]
    public async Task A_rule_that_failed_for_a_missing_mass_starts_again_when_it_is_given()
    {
        var recording = await HalfSentAsync(attributes: null);
        Assert.Contains("mass", Assert.Single(await api.CurrentResultsAsync(recording)).Failure.Message);

        await api.SetAttributesAsync(recording, new() { Mass = 71 });

        Assert.Empty(await api.CurrentResultsAsync(recording));
        Assert.NotEmpty(Samples.Derived(await api.StoredBatchesAsync(recording)));
        await FinishAsync(recording);
    }

    [Fact]
    public async Task A_rule_that_failed_for_a_second_heart_rate_starts_again_when_that_is_retracted()
    {
        var recording = await HalfSentAsync(new() { Mass = 71 });
        await api.AppendAsync(recording, "strap", Samples.EachSecond("hr", 0, 300, _ => 90));
        Assert.Contains("strap/hr", Assert.Single(await api.CurrentResultsAsync(recording)).Failure.Message);

        await api.CorrectAsync(recording, new() { Retraction = new() { Source = "strap", Retracted = true } });

        await FinishAsync(recording);
    }

    private async Task<string> HalfSentAsync(SubjectAttributes attributes)
    {
        var recording = await api.NewRecordingAsync(
            await api.NewStudyAsync(),
            attributes,
            SimulatedWalks.Rule("live", Trigger.Live),
            SimulatedWalks.Rule("whole", Trigger.RecordingClosed));
        await api.SendAsync(recording, Walk[..15]);
        await api.SettledResultsAsync(recording);
        return recording;
    }

    private async Task FinishAsync(string recording)
    {
        await api.SendAsync(recording, Walk[15..]);
        await api.CloseAsync(recording);
        await api.AssertLiveEqualsBatchAsync(recording);
    }
}
