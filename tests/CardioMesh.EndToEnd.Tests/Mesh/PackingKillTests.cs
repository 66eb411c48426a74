using System.IO.Compression;
using CardioMesh.V1;
using Google.Protobuf;
using Microsoft.Data.Sqlite;

namespace CardioMesh.EndToEnd.Tests.Mesh;

public sealed class PackingKillTests
{
    private const int Batches = 30_000;
    private const string Recording = "studies/trial/subjects/p1/recordings/closed";

    [Fact]
    public async Task A_server_that_is_killed_again_and_again_while_it_migrates_and_packs_loses_and_doubles_nothing()
    {
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Access__AdministratorKey"] = LocalCluster.AdministratorKey;
        var file = Path.Combine(server.DataFolder, "cardiomesh.db");
        await using (var packed = File.OpenRead(Repository.PathOf("tests/compatibility/v1/sqlite.db.gz")))
        await using (var sample = new GZipStream(packed, CompressionMode.Decompress))
        await using (var copy = File.Create(file))
        {
            await sample.CopyToAsync(copy, Api.Call.CancellationToken);
        }

        await using var store = new SqliteConnection($"Data Source={file};Pooling=false");
        await store.OpenAsync(Api.Call.CancellationToken);
        var sent = AddPressureInFormat1(store);
        var (random, leftAtKills) = (new Random(1), new List<long>());

        // The first kills come while it starts or migrates, and the others as soon as it has packed more.
        for (var kill = 0; kill < 5; kill++)
        {
            server.Launch();
            var before = Left();
            await Task.Delay(kill < 2 ? random.Next(200, 700) : 0, Api.Call.CancellationToken);
            while (kill >= 2 && Left() is > 0 and var left && left == before)
            {
                Assert.False(server.HasExited, server.Log);
                await Task.Delay(random.Next(5, 20), Api.Call.CancellationToken);
            }

            await server.KillAsync();
            leftAtKills.Add(Left());
        }

        await server.StartAsync();
        using var api = new Api(server.GrpcAddress, LocalCluster.AdministratorKey);
        Assert.Contains(leftAtKills, left => left is > 0 and < Batches);
        Assert.Equal(sent, (await api.StoredBatchesAsync(Recording)).Where(batch => batch.Source == "cuff"));
        await Eventually.TrueAsync(() => Task.FromResult(Left() == 0), "all is packed");
        Assert.Equal(sent, (await api.StoredBatchesAsync(Recording)).Where(batch => batch.Source == "cuff"));

        var changed = sent[7].Clone();
        changed.Channels[0].Values[0] = Math.BitIncrement(changed.Channels[0].Values[0]);
        var answers = await api.SendAsync(Recording, sent[7], changed);
        Assert.Equal((true, "BATCH_CHANGED"), (answers[0].Repeated, answers[1].Refusal.Reason));

        long Left() => Run(store, "SELECT 1 FROM schema_versions WHERE version = 2") is null
            ? Batches
            : (long)Run(store, "SELECT COUNT(*) FROM keyed_batches WHERE source = 'cuff'");
    }

    private static List<Batch> AddPressureInFormat1(SqliteConnection store)
    {
        var batches = Enumerable.Range(0, Batches)
            .Select(second => new Batch { Source = "cuff", Sequence = second + 1, Channels = { Pressure(second) } })
            .ToList();
        var recording =
            V1.Recording.Parser.ParseFrom((byte[])Run(store, "SELECT body FROM recordings WHERE name = $0", Recording));
        recording.Sources.Add(new Source { Id = "cuff", LastSequence = Batches });
        Run(store, "BEGIN; UPDATE recordings SET body = $1 WHERE name = $0", Recording, recording.ToByteArray());
        const string Insert = "INSERT INTO batches SELECT id, 'cuff', $1, $2 FROM recordings WHERE name = $0";
        batches.ForEach(batch => Run(store, Insert, Recording, batch.Sequence, batch.ToByteArray()));
        Run(store, "COMMIT");
        return batches;
    }

    private static Signal Pressure(int second) => new()
    {
        Name = "bp",
        Regular = new() { Start = second, Rate = 50 },
        Values = { Enumerable.Range(50 * second, 50).Select(i => Math.Round(100 + (20 * Math.Sin(i / 7.0)), 2)) },
    };

    private static object Run(SqliteConnection store, string statement, params object[] values)
    {
        using var command = new SqliteCommand(statement, store);
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index}", value)));
        return command.ExecuteScalar();
    }
}
