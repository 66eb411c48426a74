using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Cli.Serving;

/// <summary>A running server: every role in one process, or some roles of a cluster.</summary>
internal sealed class RunningServer(WebApplication app, Listeners listeners) : IAsyncDisposable
{
    public Uri GrpcAddress => listeners.GrpcAddress;

    public Uri HttpAddress => listeners.HttpAddress;

    public static async Task<RunningServer> StartAsync(ServerSettings settings, CancellationToken cancellationToken)
    {
        var composition = new Composition(settings);
        var app = composition.Build();
        try
        {
            if (app.Services.GetService<Sql>() is { } store)
            {
                await store.MigrateAsync();
            }

            await app.Services.GetRequiredService<KeyRing>().RefreshAsync();
            if (!composition.Listeners.IsLoopback && app.Services.GetRequiredService<KeyRing>().IsOpen)
            {
                throw RefusalException.BadOption(
                    "address",
                    "A server without keys listens on loopback only. "
                    + "Create a key first, or set CARDIOMESH_Access__AdministratorKey.");
            }

            await app.StartAsync(cancellationToken);
            return new RunningServer(app, composition.Listeners);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public Task WaitForShutdownAsync(CancellationToken cancellationToken) =>
        app.WaitForShutdownAsync(cancellationToken);

    public async ValueTask DisposeAsync()
    {
        if (!app.Lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await app.StopAsync();
        }

        await app.DisposeAsync();
    }
}
