using CardioMesh.Storage.Databases;
using Dapper;

namespace CardioMesh.Storage.Tests;

public sealed class PostgresStoreTests(PostgresStoreTests.Server server)
    : StoreContract, IClassFixture<PostgresStoreTests.Server>
{
    private PostgresServer postgres;
    private string database;

    public override async ValueTask InitializeAsync()
    {
        postgres = await server.StartedAsync();
        database = await postgres.CreateDatabaseAsync();
        await base.InitializeAsync();
    }

    [Fact]
    public async Task Through_pgbouncer_it_stores_batches_and_has_its_session_settings()
    {
        using var folder = new TemporaryFolder();
        var port = FreePort.Next();
        var settings = folder.Write("pgbouncer.ini", $"""
            [databases]
            * = host=127.0.0.1 port={postgres.Port} user=postgres
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            {(Environment.IsPrivilegedProcess ? "user = nobody" : "")}
            """);
        await using var pooler = await Daemon.StartAsync(port, "pgbouncer", settings);
        var pooled = new PostgresDatabase($"Host=127.0.0.1;Port={port};Username=postgres;Database={database}");
        await using var store = await OpenStore.OpenAsync(pooled);
        var name = await store.NewRecordingAsync();

        await store.CommitAsync(OpenStore.NextBatch(await store.Recordings.GetAsync(name), 7));

        Assert.Equal([7], await Store.ValuesAsync(name));
        await using var connection = await pooled.OpenAsync(TestContext.Current.CancellationToken);
        Assert.Equal("3s", await connection.ExecuteScalarAsync<string>("SHOW idle_in_transaction_session_timeout"));
    }

    [Fact]
    public async Task A_server_frozen_inside_a_commit_does_not_keep_another_from_writing()
    {
        await using var other = await OpenStore.OpenAsync(Connect());
        var name = await Store.NewRecordingAsync();
        var stored = await Store.Recordings.GetAsync(name);
        var thaw = new TaskCompletionSource();
        Store.Database.CommitGate = thaw.Task;
        var frozen = Store.CommitAsync(OpenStore.NextBatch(stored, 1));
        await Store.Database.CommitReached;

        Assert.NotNull(await other.CommitAsync(OpenStore.NextBatch(stored, 2)));

        thaw.SetResult();
        await AssertUnavailableAsync(() => frozen);
        Assert.Equal([2], await other.ValuesAsync(name));
    }

    protected override Database Connect() => new PostgresDatabase(postgres.ConnectionString(database));

    protected override async Task<Func<Database>> NewDatabaseAsync()
    {
        var empty = await postgres.CreateDatabaseAsync();
        return () => new PostgresDatabase(postgres.ConnectionString(empty));
    }

    protected override async Task<Database> BackUpAndRestoreAsync()
    {
        using var folder = new TemporaryFolder();
        var (dump, restored) = (folder.PathOf("trial.dump"), await postgres.CreateDatabaseAsync());
        (await postgres.RunClientAsync("pg_dump", "--format=custom", $"--file={dump}", database)).Succeeded();
        (await postgres.RunClientAsync(
            "pg_restore", "--single-transaction", "--no-owner", $"--dbname={restored}", dump)).Succeeded();
        return new PostgresDatabase(postgres.ConnectionString(restored));
    }

    // PostgreSQL has no quota to lower, so a trigger raises the error of a full disk.
    protected override Task FillAsync() =>
        RunAsync(
            """
            CREATE FUNCTION fail() RETURNS trigger AS 'BEGIN RAISE disk_full; END' LANGUAGE plpgsql;
            CREATE TRIGGER no_room BEFORE INSERT ON landings FOR EACH ROW EXECUTE FUNCTION fail();
            """);

    protected override Task MakeRoomAsync() => RunAsync("DROP TRIGGER no_room ON landings");

    private async Task RunAsync(string statements) =>
        (await postgres.RunClientAsync("psql", "--dbname", database, "--command", statements)).Succeeded();

    /// <summary>Started by the first test, so that each is skipped where PostgreSQL is not installed.</summary>
    public sealed class Server : IAsyncDisposable
    {
        private readonly PostgresServer postgres = new();
        private Task started;

        public async Task<PostgresServer> StartedAsync()
        {
            await (started ??= postgres.StartAsync());
            return postgres;
        }

        public ValueTask DisposeAsync() => postgres.DisposeAsync();
    }
}
