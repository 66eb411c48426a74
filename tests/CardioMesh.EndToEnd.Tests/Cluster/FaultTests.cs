using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Cluster;

/// <summary>A cluster takes both cores of a small machine, so these tests run alone.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class WholeCluster;

[Collection<WholeCluster>]
public sealed class FaultTests
{
    private const int SubjectsPerSite = 8;

    private static readonly string[] Sites = ["north", "south", "west"];

    /// <summary><c>CARDIOMESH_TEST_BATCHES=1000000</c> makes this the long run.</summary>
    private static readonly int Batches = int.TryParse(
        Environment.GetEnvironmentVariable("CARDIOMESH_TEST_BATCHES"), out var count) ? count : 12_000;

    [Fact]
    public async Task No_batch_correction_or_due_analysis_is_lost_or_doubled_while_every_part_fails_in_turn()
    {
        await using var cluster = new LocalCluster();
        await cluster.StartAsync();
        using var administrator = new Api(cluster.Gateway.GrpcAddress, LocalCluster.AdministratorKey);
        var client = new CardioMeshClient(administrator.Channel);
        var plan = new Plan
        {
            Rules =
            {
                SimulatedSteps.Rule(Trigger.StepFinished),
                new Rule(SimulatedSteps.Rule(Trigger.RecordingClosed)) { Id = "last" },
            },
        };
        var study = (await client.EnsureStudyAsync("trial", new() { Plan = plan }, Api.Call.CancellationToken)).Name;
        using var siteLine = new Api(cluster.Gateway.GrpcAddress);
        var batchesPerSubject = Batches / Sites.Length / SubjectsPerSite;
        var loads = await Task.WhenAll(Sites.Select(async site =>
        {
            var key = (await administrator.NewKeyAsync("site", study, site)).Secret;
            var load = new SiteLoad(new CardioMeshClient(siteLine.Channel, new() { Key = key }), batchesPerSubject);
            await load.EnrolAsync(study, site, SubjectsPerSite);
            return load;
        }));

        var faults = FaultsOf(cluster);
        foreach (var (index, fault) in faults.Index())
        {
            var sending = Task.WhenAll(loads.SelectMany(
                load => new[] { load.SendUpToAsync((index + 1.0) / faults.Length), load.CorrectAsync(round: index) }));
            await Task.Delay(100, Api.Call.CancellationToken);
            await fault();
            await SuperviseAsync(cluster, sending);
        }

        var closing = Task.WhenAll(loads.Select(load => load.CloseAsync()));
        await SuperviseAsync(cluster, closing);

        Assert.All((await closing).SelectMany(site => site), all =>
        {
            var results = all.Where(result => result.State != ResultState.Superseded).ToList();
            Assert.All(results, result => Assert.Equal(ResultState.Current, result.State));
            Assert.All(results, result => Assert.Equal([SiteLoad.Cough], result.Adjustments.Exclusions));
            Assert.All(results, result => Assert.Equal(0, result.Inputs[0].ClockOffset));
            Assert.Equal(
                all.Except(results).Select(old => old.SupersededBy).Order(),
                all.Where(one => one.Supersedes is not "").Select(one => one.Name).Order());
            Assert.Equal([0, 420, 1020], results.Select(result => result.TriggerTime).Order());
            Assert.All(
                results, result => Assert.Equal(
                    SimulatedSteps.Tau,
                    result.Kinetics?.Phases[0].Tau.Value ?? throw new InvalidDataException($"{result.Failure}"),
                    2.0));
        });
        Assert.Contains((await closing).SelectMany(site => site), all => all.Count > 3);
        foreach (var load in loads)
        {
            foreach (var (subject, recording) in load.Recordings.Index())
            {
                Assert.Equal(
                    Enumerable.Range(0, batchesPerSubject).Select(index => load.BatchOf(subject, index)),
                    await administrator.StoredBatchesAsync(recording));
                var made = await administrator.Corrections.ListCorrectionsAsync(new() { Parent = recording }, Api.Call);
                Assert.Equal(faults.Length, made.Corrections.Count);
            }

            await load.DisposeAsync();
        }
    }

    // In this order the kinetics replicas die as the first step's fits fall due, and a silo as the second's do.
    private static Func<Task>[] FaultsOf(LocalCluster cluster) =>
    [
        cluster.Gateway.KillAsync,
        cluster.Silos[0].KillAsync,
        () => Task.WhenAll(cluster.Kinetics.Select(replica => replica.KillAsync())),
        async () =>
        {
            await cluster.Silos[1].SignalAsync("STOP");
            await Task.Delay(TimeSpan.FromSeconds(8));
            await cluster.Silos[1].SignalAsync("CONT");
        },
        async () =>
        {
            await cluster.Postgres.CrashAsync();
            await cluster.Postgres.StartAsync();
        },
        async () =>
        {
            await cluster.Redis.KillAsync();
            await cluster.Redis.StartAsync();
            await EmptyRedisAsync(cluster);
        },
        cluster.Silos[1].KillAsync,
    ];

    /// <summary>The silos are held still for a moment, or one would mend the loss before it could be seen.</summary>
    private static async Task EmptyRedisAsync(LocalCluster cluster)
    {
        using var http = new HttpClient { BaseAddress = cluster.Gateway.HttpAddress };
        await Eventually.TrueAsync(async () => await ReadinessAsync() is (true, "Healthy"), "Redis answers again");
        await Task.WhenAll(cluster.Silos.Select(silo => silo.SignalAsync("STOP")));
        await cluster.Redis.AskAsync("flushall");
        await Eventually.TrueAsync(
            async () => await ReadinessAsync() is (false, var why) && why.Contains("lost the cluster's membership"),
            "the gateway reports the loss");
        await Task.WhenAll(cluster.Silos.Select(silo => silo.SignalAsync("CONT")));
        await Eventually.TrueAsync(async () => await ReadinessAsync() is (true, "Healthy"), "the cluster has healed");
        await Eventually.TrueAsync(
            () => Task.FromResult(cluster.Silos.Any(silo => silo.Log.Contains("has put its copy back"))),
            "a silo says so");

        async Task<(bool IsReady, string Text)> ReadinessAsync()
        {
            using var response = await http.GetAsync("/healthz/ready");
            return (response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        }
    }

    private static async Task SuperviseAsync(LocalCluster cluster, Task work)
    {
        await Eventually.TrueAsync(
            async () =>
            {
                await cluster.RestartExitedAsync();
                return work.IsCompleted;
            },
            "the cluster has caught up");
        await work;
    }
}
