using CardioMesh.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Storage.Archives;

/// <summary>A store that a command opens for itself, whether or not a server has it open too.</summary>
public sealed class OpenedStore(ServiceProvider services) : IAsyncDisposable
{
    public static async Task<OpenedStore> OpenAsync(Database database)
    {
        var store = new OpenedStore(new ServiceCollection().AddStorage(() => database).BuildServiceProvider());
        try
        {
            await store.Get<Sql>().MigrateAsync();
            return store;
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => services.DisposeAsync();

    internal T Get<T>()
        where T : notnull => services.GetRequiredService<T>();
}
