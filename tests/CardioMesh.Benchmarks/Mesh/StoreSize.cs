using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>The bytes that a sample takes in a store of closed recordings, sent in batches of a second.</summary>
internal sealed class StoreSize : IMeasurement
{
    public string Name => "store-size";

    public async Task RunAsync()
    {
        foreach (var folder in new[] { "wearables", "pressure" })
        {
            // The tables of subjects and of peaks are not recordings.
            List<SignalSet> recordings =
            [
                .. from path in Directory.GetFiles(RealData.PathOf(folder)).Order(StringComparer.Ordinal)
                   where Path.GetExtension(path) is ".csv" or ".hea" && Path.GetFileName(path) != "subjects.csv"
                   where !path.EndsWith("-r-peaks.csv", StringComparison.Ordinal)
                   where !path.EndsWith("-systolic.csv", StringComparison.Ordinal)
                   select SignalFile.Read(path, new ReadOptions()).Signals,
            ];
            var samples = recordings.Sum(signals => signals.Channels.Sum(signal => (double)signal.Values.Count));
            var (sqlite, (tables, dump)) = (await OnSqliteAsync(recordings), await OnPostgresAsync(recordings));
            Console.WriteLine(
                $"{folder}, {recordings.Count} recordings and {samples:N0} samples: "
                + $"{sqlite / samples:F2} bytes a sample in SQLite's backup; "
                + $"{tables / samples:F2} in PostgreSQL's restored tables, "
                + $"and {dump / samples:F2} in its dump");
        }
    }

    private static async Task<long> OnSqliteAsync(List<SignalSet> recordings)
    {
        using var backup = new TemporaryFolder();
        await using var server = new ServerProcess();
        await FillAsync(server, recordings);
        (await CommandLine.RunAsync("backup", "--data", server.DataFolder, "--out", backup.Root)).Succeeded();
        return new FileInfo(backup.PathOf("cardiomesh.db")).Length;
    }

    private static async Task<(long Tables, long Dump)> OnPostgresAsync(List<SignalSet> recordings)
    {
        using var backup = new TemporaryFolder();
        await using var postgres = new PostgresServer();
        await postgres.StartAsync();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Store__Postgres"] = postgres.ConnectionString("postgres");
        await FillAsync(server, recordings);
        var (dump, restored) = (backup.PathOf("dump"), await postgres.CreateDatabaseAsync());
        (await postgres.RunClientAsync("pg_dump", "--format=custom", $"--file={dump}", "postgres")).Succeeded();
        (await postgres.RunClientAsync("pg_restore", $"--dbname={restored}", dump)).Succeeded();
        var size = await postgres.RunClientAsync(
            "psql", "-Atc", "SELECT SUM(pg_total_relation_size(relid)) FROM pg_stat_user_tables", restored);
        return (long.Parse(size.Succeeded(), provider: null), new FileInfo(dump).Length);
    }

    private static async Task FillAsync(ServerProcess server, List<SignalSet> recordings)
    {
        await server.StartAsync();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var client = new CardioMeshClient(channel);
        var study = await client.EnsureStudyAsync("trial");
        await Task.WhenAll(recordings.Select(async (signals, number) =>
        {
            var subject = await client.EnsureSubjectAsync(study.Name, $"s{number}");
            var recording = await client.EnsureRecordingAsync(subject.Name, "visit");
            await using var session = client.OpenSession();
            var writer = await session.ResumeAsync(recording.Name, "device");
            await Playback.SendAsync(writer, Slicer.Cut(signals, new Limits()), speed: null, CancellationToken.None);
            await client.CloseAndWaitAsync(recording.Name);
        }));
        await Eventually.TrueAsync(
            async () => await server.MetricAsync("cardiomesh_store_packing_backlog") == 0, "all is packed");

        // SQLite's log is trimmed every second.
        await Task.Delay(TimeSpan.FromSeconds(3));
    }
}
