using System.Net;
using System.Net.Sockets;
using CardioMesh.Access;
using CardioMesh.Gateway;
using CardioMesh.Hosting;
using CardioMesh.Hosting.Analyses;
using CardioMesh.Hosting.Caching;
using CardioMesh.Storage;
using CardioMesh.Storage.Databases;
using CardioMesh.Subjects;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Cli.Serving;

/// <summary>Every role in one process, on loopback. Its grains reach the analyses through gRPC, as a cluster's do.</summary>
internal sealed class EmbeddedServer(WebApplication app, Listeners listeners) : IAsyncDisposable
{
    public Uri GrpcAddress => listeners.GrpcAddress;

    public Uri HttpAddress => listeners.HttpAddress;

    public static async Task<EmbeddedServer> StartAsync(ServerSettings settings, CancellationToken cancellationToken)
    {
        var builder = ServerHost.CreateBuilder(settings);
        var listeners = new Listeners(builder, settings);
        builder.AddServiceDefaults();
        builder.Services.AddAccess(settings.Access);
        AddAnalyses(builder.Services, settings);
        AddStudies(builder, settings, listeners);

        var app = builder.Build();
        try
        {
            app.UseAccess();
            app.MapServiceDefaults();
            app.MapGateway();
            var everyRole = app.MapGroup("").WithMetadata(new RequiresAttribute(Right.Analyze));
            everyRole.MapGrpcReflectionService();
            everyRole.MapAnalysisServices();
            await app.Services.GetRequiredService<Sql>().MigrateAsync();
            await app.Services.GetRequiredService<KeyRing>().RefreshAsync();
            await app.StartAsync(cancellationToken);
            return new EmbeddedServer(app, listeners);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public Task WaitForShutdownAsync(CancellationToken cancellationToken) => app.WaitForShutdownAsync(cancellationToken);

    public async ValueTask DisposeAsync()
    {
        if (!app.Lifetime.ApplicationStopped.IsCancellationRequested)
        {
            await app.StopAsync();
        }

        await app.DisposeAsync();
    }

    private static void AddAnalyses(IServiceCollection services, ServerSettings settings)
    {
        services.AddResultCache(settings.Cache);
        foreach (var feature in Catalog.Analyses)
        {
            feature.AddDependencies(services);
            services.AddAnalysisService(feature.Service, Settings.Limits);
        }
    }

    private static void AddStudies(WebApplicationBuilder builder, ServerSettings settings, Listeners listeners)
    {
        var folder = Directory.CreateDirectory(settings.DataFolder).FullName;
        builder.Services.AddStorage(() => new SqliteDatabase(Path.Combine(folder, "cardiomesh.db")));
        builder.UseOrleans(silo => silo.UseLocalhostClustering(FreePort(), gatewayPort: 0).AddActivityPropagation());
        builder.Services.AddSubjectCalls().AddSubjectHosting().AddGateway(Settings.Limits);
        foreach (var planned in Catalog.Analyses.SelectMany(feature => feature.Planned(Settings.Limits)))
        {
            builder.Services.AddSingleton(planned);
        }

        var roles = Catalog.Analyses.ToDictionary(feature => feature.Service.Descriptor.FullName, feature => feature.Service.Role);
        builder.Services.AddSingleton<CallInvoker>(provider => new AnalysisRouter(
            service => settings.Services.GetValueOrDefault(roles[service]) ?? listeners.GrpcAddress,
            provider.GetRequiredService<Authenticator>().ClusterKey));
    }

    // Orleans cannot be asked to choose its own port.
    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
