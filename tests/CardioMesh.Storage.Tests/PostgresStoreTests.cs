using CardioMesh.Storage.Databases;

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
