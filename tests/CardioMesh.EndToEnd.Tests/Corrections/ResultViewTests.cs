using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.EndToEnd.Tests.Prediction;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Corrections;

[Collection<SharedServer>]
public sealed class ResultViewTests(ServerProcess server)
{
    [Fact]
    public async Task A_result_of_over_4_MiB_reaches_a_default_client_in_the_basic_view_alone()
    {
        using var api = new Api(server.GrpcAddress);
        var recording = await api.NewRecordingAsync(
            await api.NewStudyAsync(), new SubjectAttributes { Mass = 70 }, SimulatedWalks.Rule("vo2", default));
        for (var start = 0; start < 200_000; start += 20_000)
        {
            await api.AppendAsync(
                recording,
                "shirt",
                Samples.EachSecond("hr", start, start + 20_000, time => 90 + (20 * Math.Sin(time / 100))),
                Samples.EachSecond("acc", start, start + 20_000, time => 0.2 + (0.1 * Math.Sin(time / 100))));
        }

        await api.CloseAsync(recording);

        var result = await WatchAsync(ResultView.Basic);
        Assert.Equal((true, 200_000), (result.Abridged, result.Prediction.Duration));
        Assert.Equal(
            result, await api.Results.GetResultAsync(new() { Name = result.Name, View = ResultView.Basic }, Api.Call));
        var whole = await Assert.ThrowsAsync<RpcException>(() => WatchAsync(ResultView.Unspecified));
        Assert.Equal(StatusCode.ResourceExhausted, whole.StatusCode);

        async Task<Result> WatchAsync(ResultView view)
        {
            using var watch = api.Watch.Watch(new() { Parent = recording, View = view }, Api.Call);
            return (await watch.ResponseStream.ReadAllAsync().FirstAsync()).Result;
        }
    }
}
