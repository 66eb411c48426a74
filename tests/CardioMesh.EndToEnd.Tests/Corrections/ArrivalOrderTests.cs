using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

public sealed class ArrivalOrderTests
{
    private const int Rounds = 3;

    /// <summary><c>CARDIOMESH_TEST_ORDERS=100</c> makes this the long run.</summary>
    private static readonly int Orders = int.TryParse(
        Environment.GetEnvironmentVariable("CARDIOMESH_TEST_ORDERS"), out var count) ? count : 8;

    [Theory, InlineData("SQLite", 1000), InlineData("PostgreSQL", 2000)]
    public async Task Current_results_and_live_output_are_those_of_a_fresh_recording_whatever_the_order(
        string engine, int firstSeed)
    {
        await using var postgres = new PostgresServer();
        await using var server = new ServerProcess();
        if (engine == "PostgreSQL")
        {
            await postgres.StartAsync();
            server.Environment["CARDIOMESH_Store__Postgres"] = postgres.ConnectionString("postgres");
        }

        await server.StartAsync();
        using var api = new Api(server.GrpcAddress);
        var visits = Enumerable.Range(firstSeed, Orders).Select(seed => new MessyVisit(api, seed)).ToList();
        await Task.WhenAll(visits.Select(visit => visit.PrepareAsync()));

        for (var left = Rounds; left > 0; left--)
        {
            await Task.WhenAll(visits.Select(visit => visit.AdvanceAsync(visit.StepsLeft / left)));
            await server.KillAsync();
            await server.StartAsync();
            await api.Studies.ListStudiesAsync(new(), Api.Call.WithWaitForReady());
        }

        await Task.WhenAll(visits.Select(async visit =>
        {
            var (messy, fresh) = await visit.PairAsync();
            await AssertSameAsync(firings: 5);
            await Task.WhenAll(api.CloseAsync(messy), api.CloseAsync(fresh));
            await AssertSameAsync(firings: 9);
            var derived = Samples.Derived(await api.StoredBatchesAsync(fresh));
            Assert.Contains(derived, line => line.StartsWith("live:cues (marker", StringComparison.Ordinal));
            Assert.Contains(derived, line => line.StartsWith("live:vo2 (vo2_predicted", StringComparison.Ordinal));
            AssertEqual(derived, Samples.Derived(await api.StoredBatchesAsync(messy)), visit);

            async Task AssertSameAsync(int firings)
            {
                var expected = await api.CurrentResultsAsync(fresh);
                Assert.All(expected, result => Assert.Null(result.Failure));
                Assert.Equal(firings, expected.Count);
                AssertEqual(expected.Select(Answer), (await api.CurrentResultsAsync(messy)).Select(Answer), visit);
            }
        }));
    }

    /// <summary>All but its name and history, and the attributes and batches that were there when it ran.</summary>
    private static string Answer(Result result)
    {
        var answer = new Result(result) { Name = "", CreateTime = null, Supersedes = "", Subject = null };
        answer.Inputs.Clear();
        return $"{answer}";
    }

    private static void AssertEqual(IEnumerable<string> expected, IEnumerable<string> actual, MessyVisit visit)
    {
        var failure = Record.Exception(() => Assert.Equal(string.Join('\n', expected), string.Join('\n', actual)));
        Assert.True(failure is null, $"{failure?.Message}\n{visit.History}");
    }
}
