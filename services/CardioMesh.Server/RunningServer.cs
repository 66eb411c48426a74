using CardioMesh.Access;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Hosting;
using CardioMesh.Storage.Databases;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Server;

/// <summary>A running server: every role in one process, or some roles of a cluster.</summary>
public sealed partial class RunningServer : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly Listeners listeners;

    private RunningServer(WebApplication app, Listeners listeners) => (this.app, this.listeners) = (app, listeners);

    public Uri GrpcAddress => listeners.GrpcAddress;

    public Uri HttpAddress => listeners.HttpAddress;

    public static async Task<RunningServer> StartAsync(
        ServerSettings settings, AnalysisCatalog analyses, CancellationToken cancellationToken)
    {
        LoopbackProxy.Install();
        var composition = new Composition(settings, analyses);
        var app = composition.Build();
        try
        {
            await OpenStoreAsync(app, settings, composition.ServesStudies, cancellationToken);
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

    /// <summary>
    /// An analysis role can work without its store, and reads its keys once the store is back. With no key of its own
    /// it must wait, for it cannot know whether it may serve everyone.
    /// </summary>
    private static async Task OpenStoreAsync(
        WebApplication app, ServerSettings settings, bool isNeeded, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                await (app.Services.GetService<Sql>()?.MigrateAsync() ?? Task.CompletedTask);
                await app.Services.GetRequiredService<KeyRing>().RefreshAsync();
                return;
            }
            catch (RefusalException away) when (away.Code is StatusCode.Unavailable && !isNeeded)
            {
                LogStoreAway(app.Logger, away.Message);
                if (settings.Access.HasCredentials)
                {
                    return;
                }

                await Task.Delay(TimeSpan.FromSeconds(2), cancellationToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Cause} This role keeps trying it.")]
    private static partial void LogStoreAway(ILogger logger, string cause);
}
