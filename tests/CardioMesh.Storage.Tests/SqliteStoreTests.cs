using CardioMesh.Storage.Archives;
using CardioMesh.Storage.Databases;
using Dapper;

namespace CardioMesh.Storage.Tests;

public sealed class SqliteStoreTests : StoreContract
{
    private readonly TemporaryFolder folder = new();

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task An_erased_sample_is_in_none_of_the_database_files()
    {
        const double sample = 1234.56789;
        var name = await Store.NewRecordingAsync();
        await Store.AppendAsync(name, sample);
        Assert.True(FilesHold(sample));

        await Store.Get<SubjectEraser>().EraseAsync(name.Subject, "local");

        Assert.False(FilesHold(sample));
    }

    [Fact]
    public async Task Under_steady_writes_the_log_starts_over_and_loses_nothing()
    {
        const int Batches = 3000, PageBytes = 4096;
        var name = await Store.NewRecordingAsync();
        var stored = await Store.Recordings.GetAsync(name);

        for (var value = 1; value <= Batches; value++)
        {
            stored = await Store.CommitAsync(OpenStore.NextBatch(stored, value));
        }

        // Each commit logs at least three pages: the recording's, the batch's and its index's.
        Assert.InRange(new FileInfo(folder.PathOf("store.db-wal")).Length, 0, 2 * Batches * PageBytes);
        var batches = Store.Recordings.ReadBatchesAsync(
            stored, "cart", 1, Batches, TestContext.Current.CancellationToken);
        Assert.Equal(Enumerable.Range(1, Batches), batches.Select(batch => (int)batch.Channels[0].Values[0]));
    }

    [Fact]
    public async Task Every_table_is_either_archived_or_known_to_need_no_place_in_the_list()
    {
        string[] copiedApart = ["recordings", "outlines", "plans", "audit_entries", "corrections"];
        string[] samples = ["format_1_batches", "batches", "landings", "landing_chains", "chunks"];
        string[] ofTheServer = ["schema_versions", "sqlite_sequence", "api_keys", "operations", "unplaced_events"];

        var tables =
            await Store.Get<Sql>().QueryAsync<string>("SELECT name FROM sqlite_schema WHERE type = 'table'", null);

        Assert.Equal(
            tables.Except(copiedApart).Except(samples).Except(ofTheServer).Order(),
            StudyTables.Contents.Concat(StudyTables.Roots).Select(table => table.Name).Order());
    }

    protected override Database Connect() => new SqliteDatabase(folder.PathOf("store.db"));

    protected override Task<Func<Database>> NewDatabaseAsync() =>
        Task.FromResult<Func<Database>>(() => new SqliteDatabase(folder.PathOf("empty.db")));

    protected override async Task<Database> BackUpAndRestoreAsync()
    {
        await SqliteBackup.CopyAsync(folder.PathOf("store.db"), folder.PathOf("backup/store.db"));
        return new SqliteDatabase(folder.PathOf("backup/store.db"));
    }

    // A limit below the file's size is taken as that size.
    [Fact]
    public async Task Commits_ask_macos_to_flush_the_drives_own_cache()
    {
        await using var connection = await Store.Database.OpenForCommitsAsync(writes: 1);

        Assert.Equal(1, await connection.ExecuteScalarAsync<int>("PRAGMA fullfsync"));
    }

    protected override Task FillAsync() => LimitPagesAsync(1);

    protected override Task MakeRoomAsync() => LimitPagesAsync(int.MaxValue);

    private Task LimitPagesAsync(int pages)
    {
        Store.Database.OnOpen = connection => connection.ExecuteAsync($"PRAGMA max_page_count = {pages}");
        return Task.CompletedTask;
    }

    private bool FilesHold(double sample) =>
        Directory.GetFiles(folder.Root).Any(
            path => File.ReadAllBytes(path).AsSpan().IndexOf(BitConverter.GetBytes(sample)) >= 0);
}
