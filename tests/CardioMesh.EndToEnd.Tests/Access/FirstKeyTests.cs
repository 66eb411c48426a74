using System.Net;
using CardioMesh.EndToEnd.Tests.Mesh;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Access;

/// <summary>A server from before its first key to after it.</summary>
[Collection<SharedServer>]
public sealed class FirstKeyTests(ServerProcess openServer)
{
    [Theory]
    [InlineData("Host", "localhost", HttpStatusCode.OK)]
    [InlineData("Host", "rebound.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://elsewhere.example", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task Without_keys_a_foreign_host_or_origin_is_refused(
        string header, string value, HttpStatusCode expected)
    {
        using var http = new HttpClient { BaseAddress = openServer.HttpAddress };
        http.DefaultRequestHeaders.Add(header, value);

        using var response = await http.GetAsync("/v1/studies", TestContext.Current.CancellationToken);

        Assert.Equal(expected, response.StatusCode);
    }

    [Fact]
    public async Task Without_keys_a_server_does_not_start_on_another_address()
    {
        using var folder = new TemporaryFolder();

        var run = await CommandLine.RunAsync(
            "serve", "--data", folder.Root, "--address", "0.0.0.0", "--grpc-port", "0", "--http-port", "0");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("listens on loopback only", run.Error);
    }

    [Fact]
    public async Task The_first_key_closes_the_server_and_each_key_has_a_rate_of_its_own()
    {
        await using var server = new ServerProcess { Environment = { ["CARDIOMESH_Access__RatePerKey"] = "10" } };
        await server.StartAsync();
        using var anybody = new Api(server.GrpcAddress);
        var study = await anybody.NewStudyAsync(SimulatedSteps.Rule(V1.Trigger.StepFinished));
        await Assert.ThrowsAsync<RpcException>(() => anybody.NewKeyAsync("site", site: "north"));

        var secret = (await CommandLine.RunAsync("keys", "create", "--role", "administrator", "--server", server.Url))
            .Succeeded()
            .Trim();

        Assert.Equal(
            (StatusCode.Unauthenticated, "UNAUTHENTICATED"),
            await Api.RefusalOf(anybody.Studies.ListStudiesAsync(new(), Api.Call)));
        using var administrator = new Api(server.GrpcAddress, secret);
        using var north = new Api(server.GrpcAddress, (await administrator.NewKeyAsync("site", site: "north")).Secret);
        using var south = new Api(server.GrpcAddress, (await administrator.NewKeyAsync("site", site: "south")).Secret);
        var flood = await Task.WhenAll(Enumerable.Range(0, 500).Select(_ =>
            Record.ExceptionAsync(() => north.Studies.ListStudiesAsync(new(), Api.Call).ResponseAsync).AsTask()));
        Assert.Contains(flood, failure => failure is RpcException { StatusCode: StatusCode.ResourceExhausted });

        // More batches than the bucket holds: a stream is slowed, and nothing is refused.
        var recording = await south.NewRecordingAsync(study, "south");
        var answers = await south.SendAsync(recording, [.. SimulatedSteps.Batches(), .. SimulatedSteps.Batches()]);
        Assert.Equal(Enumerable.Repeat<V1.Refusal>(null, 36), answers.Select(answer => answer.Refusal));
        await Eventually.TrueAsync(HasBothResultsAsync, "the grain has called the closed server's kinetics service");

        async Task<bool> HasBothResultsAsync()
        {
            await Task.Delay(200);
            var results =
                (await administrator.Results.ListResultsAsync(new() { Parent = recording }, Api.Call)).Results;
            return results.Count(result => result.Kinetics is not null) == 2;
        }
    }
}
