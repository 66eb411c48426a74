using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>
/// How long until every subject is acknowledged again after silos die, and whether load alone evicts one.
/// </summary>
internal sealed class Recovery : IMeasurement
{
    private const int Subjects = 200;

    public string Name => "cluster-recovery";

    public async Task RunAsync()
    {
        await using var cluster = new LocalCluster();
        cluster.Gateway.Environment["CARDIOMESH_Access__RatePerKey"] = "1000000";
        await cluster.StartAsync();
        using var channel = GrpcChannel.ForAddress(cluster.Gateway.GrpcAddress);
        var client = new CardioMeshClient(
            channel, new() { Key = LocalCluster.AdministratorKey, MaxUnacknowledgedBatches = 2048 });
        await using var session = client.OpenSession();
        var writers = await EnrolAsync(client, session);

        var (clock, batches) = (Stopwatch.StartNew(), 0);
        for (; clock.Elapsed < TimeSpan.FromSeconds(30); batches += 20 * Subjects)
        {
            await SendToAllAsync(writers, rounds: 20);
        }

        Console.WriteLine(
            $"30 s at full load ({batches / clock.Elapsed.TotalSeconds:N0} batches/s): "
            + $"{cluster.Silos.Count(silo => silo.HasExited)} silos evicted");
        foreach (var silo in cluster.Silos)
        {
            await silo.KillAsync();
            Console.WriteLine(
                $"one silo killed and left dead: all subjects back in {await SendToAllAsync(writers):F1} s");
            await silo.StartAsync();
            await Task.Delay(TimeSpan.FromSeconds(3));
            writers = await EnrolAsync(client, session);
            await SendToAllAsync(writers);
        }

        await Task.WhenAll(cluster.Silos.Select(silo => silo.KillAsync()));
        // On new ports, as new pods would be, so that nothing tells the newcomer that the old ones are gone.
        cluster.Silos[0].Environment.Remove("CARDIOMESH_Cluster__SiloPort");
        cluster.Silos[0].Environment.Remove("CARDIOMESH_Cluster__ClientPort");
        cluster.Silos[0].Launch();
        Console.WriteLine(
            $"all silos killed, one started at once: all subjects back in {await SendToAllAsync(writers):F1} s");
    }

    // New subjects each time, so that some are placed on every silo that is up.
    private static async Task<SourceWriter[]> EnrolAsync(CardioMeshClient client, IngestSession session)
    {
        var study = await client.EnsureStudyAsync($"{Guid.NewGuid():N}");
        return await Task.WhenAll(Enumerable.Range(0, Subjects).Select(async number =>
        {
            var subject = await client.EnsureSubjectAsync(study.Name, $"s{number}");
            return await session.ResumeAsync((await client.EnsureRecordingAsync(subject.Name, "day")).Name, "watch");
        }));
    }

    /// <returns>The seconds until all are acknowledged.</returns>
    private static async Task<double> SendToAllAsync(SourceWriter[] writers, int rounds = 1)
    {
        var clock = Stopwatch.StartNew();
        foreach (var writer in Enumerable.Repeat(writers, rounds).SelectMany(round => round))
        {
            await writer.WriteAsync(
                new() { Channels = { new Signal { Name = "hr", Times = { writer.NextSequence }, Values = { 70 } } } });
        }

        await Task.WhenAll(writers.Select(writer => writer.FlushAsync()));
        return clock.Elapsed.TotalSeconds;
    }
}
