using CardioMesh.Access;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Server;

/// <summary>A running server: every role in one process, or some roles of a cluster.</summary>
public sealed class RunningServer : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly Listeners listeners;

    private RunningServer(WebApplication app, Listeners listeners) => (this.app, this.listeners) = (app, listeners);

    public Uri GrpcAddress => listeners.GrpcAddress;

    public Uri HttpAddress => listeners.HttpAddress;

    public static async Task<RunningServer> StartAsync(
        ServerSettings settings, AnalysisCatalog analyses, CancellationToken cancellationToken)
    {
        var composition = new Composition(settings, analyses);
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
