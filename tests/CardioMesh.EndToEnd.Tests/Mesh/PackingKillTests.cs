using System.Data.Common;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace CardioMesh.EndToEnd.Tests.Mesh;

public sealed class PackingKillTests
{
    private const int Batches = 30_000;
    private const string Recording = "studies/trial/subjects/p1/recordings/closed";

    [Theory, InlineData("sqlite"), InlineData("postgres")]
    public async Task A_server_that_is_killed_again_and_again_while_it_migrates_and_packs_loses_and_doubles_nothing(
        string engine)
    {
        await using var postgres = new PostgresServer();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Access__AdministratorKey"] = LocalCluster.AdministratorKey;
        await using DbConnection store = engine == "sqlite"
            ? new SqliteConnection($"Data Source={await StoreSamples.UseSqliteAsync(server, "v1")};Pooling=false")
            : new NpgsqlConnection(await StoreSamples.UsePostgresAsync(server, postgres, "v1"));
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

        long Left() => store.ExecuteScalar<int>("SELECT MAX(version) FROM schema_versions") == 1
            ? Batches
            : store.ExecuteScalar<long>("SELECT COUNT(*) FROM keyed_batches WHERE source = 'cuff'");
    }

    private static List<Batch> AddPressureInFormat1(DbConnection store)
    {
        var batches = Enumerable.Range(0, Batches)
            .Select(second => new Batch { Source = "cuff", Sequence = second + 1, Channels = { Pressure(second) } })
            .ToList();
        var (id, body) = store.QuerySingle<(long, byte[])>(
            "SELECT id, body FROM recordings WHERE name = @Recording", new { Recording });
        var recording = V1.Recording.Parser.ParseFrom(body);
        recording.Sources.Add(new Source { Id = "cuff", LastSequence = Batches });
        using var transaction = store.BeginTransaction();
        store.Execute("UPDATE recordings SET body = @body WHERE id = @id", new { id, body = recording.ToByteArray() });
        store.Execute(
            "INSERT INTO batches VALUES (@id, 'cuff', @Sequence, @body)",
            batches.Select(batch => new { id, batch.Sequence, body = batch.ToByteArray() }));
        transaction.Commit();
        return batches;
    }

    private static Signal Pressure(int second) => new()
    {
        Name = "bp",
        Regular = new() { Start = second, Rate = 50 },
        Values = { Enumerable.Range(50 * second, 50).Select(i => Math.Round(100 + (20 * Math.Sin(i / 7.0)), 2)) },
    };
}
