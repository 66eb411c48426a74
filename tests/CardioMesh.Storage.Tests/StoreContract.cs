using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using Grpc.Core;

namespace CardioMesh.Storage.Tests;

/// <summary>What every engine must do. Each test gets an empty database.</summary>
public abstract partial class StoreContract : IAsyncLifetime
{
    protected OpenStore Store { get; private set; }

    public virtual async ValueTask InitializeAsync() => Store = await OpenStore.OpenAsync(Connect());

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (Store?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Servers_that_start_together_on_an_empty_database_migrate_it_once()
    {
        var connect = await NewDatabaseAsync();

        var stores = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => Task.Run(() => OpenStore.OpenAsync(connect()))));

        Assert.Equal(
            [1, 2, 3],
            await stores[0].Get<Sql>().QueryAsync<int>("SELECT version FROM schema_versions ORDER BY version", null));
        await Task.WhenAll(stores.Select(store => store.DisposeAsync().AsTask()));
    }

    [Fact]
    public async Task A_database_of_a_later_release_is_refused()
    {
        await Store.Get<Sql>().WriteAsync("INSERT INTO schema_versions VALUES (@version)", new { version = 999 });

        Assert.Equal(
            "STORE_TOO_NEW", (await Assert.ThrowsAsync<RefusalException>(Store.Get<Sql>().MigrateAsync)).Reason);
    }

    [Fact]
    public async Task A_backup_restores_what_was_committed_before_it()
    {
        var name = await Store.NewRecordingAsync();
        await Store.AppendAsync(name, 7, OpenStore.Occasion("fit"));

        await using var restored = await OpenStore.OpenAsync(await BackUpAndRestoreAsync());
        await Store.AppendAsync(name, 8);

        Assert.Equal([7], await restored.ValuesAsync(name));
        Assert.Equal(1, await restored.Due.CountAsync(name));
        var later = await restored.NewRecordingAsync("p2");
        await restored.AppendAsync(later, 9);
        Assert.Equal([9], await restored.ValuesAsync(later));
    }

    protected static async Task AssertUnavailableAsync(Func<Task> write) =>
        Assert.Equal(StatusCode.Unavailable, (await Assert.ThrowsAsync<RefusalException>(write)).Code);

    /// <summary>Another server's connection to this test's database.</summary>
    protected abstract Database Connect();

    protected abstract Task<Func<Database>> NewDatabaseAsync();

    /// <summary>By the steps that the manual gives.</summary>
    protected abstract Task<Database> BackUpAndRestoreAsync();

    /// <summary>Makes writes fail as the engine does when its disk is full.</summary>
    protected abstract Task FillAsync();

    protected abstract Task MakeRoomAsync();
}
