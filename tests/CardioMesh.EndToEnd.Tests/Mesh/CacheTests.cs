using System.Text.RegularExpressions;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Mesh;

[Collection<SharedServer>]
public sealed class CacheTests(ServerProcess memoryServer)
{
    [Fact]
    public async Task A_second_identical_request_hits_redis_and_the_answer_is_the_same_without_it()
    {
        await using var redis = new RedisServer();
        await redis.StartAsync();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Cache__Redis"] = redis.ConnectionString;
        await server.StartAsync();

        var computed = await FitAsync(server, seed: 1);
        Assert.Contains("keyspace_hits:0", await redis.AskAsync("info", "stats"));
        Assert.Equal(computed, await FitAsync(server, seed: 1));
        Assert.Contains("keyspace_hits:1", await redis.AskAsync("info", "stats"));
        Assert.Equal(1, await CountAsync(server, "cardiomesh_analysis_duration_seconds_count{.*FitKinetics"));
        Assert.NotEqual(computed, await FitAsync(server, seed: 2));

        await redis.KillAsync();

        Assert.Equal(computed, await FitAsync(server, seed: 1));
        Assert.Equal(1, await CountAsync(server, "cardiomesh_cache_lookups_total{.*\"error\""));
    }

    [Fact]
    public async Task Without_redis_a_second_identical_request_is_answered_from_memory()
    {
        const string hits = "cardiomesh_cache_lookups_total{.*\"hit\"";
        var computed = await FitAsync(memoryServer, seed: 77);
        var before = await CountAsync(memoryServer, hits);

        Assert.Equal(computed, await FitAsync(memoryServer, seed: 77));

        Assert.Equal(before + 1, await CountAsync(memoryServer, hits));
    }

    private static async Task<FitKineticsResponse> FitAsync(ServerProcess server, int seed)
    {
        using var api = new Api(server.GrpcAddress);
        var request = new FitKineticsRequest
        {
            Signals = new() { Channels = { SimulatedSteps.Breaths(seed) } },
            Options = new() { Onsets = { SimulatedSteps.Onsets } },
        };
        return await new KineticsService.KineticsServiceClient(api.Channel).FitKineticsAsync(request, Api.Call);
    }

    private static async Task<int> CountAsync(ServerProcess server, string series)
    {
        using var http = new HttpClient { BaseAddress = server.HttpAddress };
        var found = Regex.Match(await http.GetStringAsync("/metrics"), $@"{series}.*}} (\d+)");
        return found.Success ? int.Parse(found.Groups[1].ValueSpan, provider: null) : 0;
    }
}
