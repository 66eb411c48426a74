using CardioMesh.Access;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Gateway;
using CardioMesh.Hosting;
using CardioMesh.Hosting.Analyses;
using CardioMesh.Hosting.Caching;
using CardioMesh.Hosting.Telemetry;
using CardioMesh.Prediction.Models;
using CardioMesh.Storage;
using CardioMesh.Storage.Databases;
using CardioMesh.Subjects;
using CardioMesh.Subjects.Clustering;
using CardioMesh.Web;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Server;

/// <summary>Puts together the parts that a process's roles need.</summary>
internal sealed class Composition
{
    private readonly ServerSettings settings;
    private readonly AnalysisCatalog analyses;
    private readonly Roles roles;
    private readonly ServerCertificate? certificate;

    public Composition(ServerSettings settings, AnalysisCatalog? catalog = null)
    {
        (this.settings, analyses) = (settings, catalog ?? AnalysisCatalog.Default);
        roles = Roles.Of(settings, analyses);
        certificate = settings.Tls.Load();
        Listeners = new Listeners(settings, certificate);
    }

    public Listeners Listeners { get; }

    public bool ServesStudies => roles.ServesStudies;

    public WebApplication Build()
    {
        var builder = ServerHost.CreateBuilder(settings);
        builder.WebHost.ConfigureKestrel(Listeners.Configure);
        builder.AddServiceDefaults(
            settings.Role is null ? "cardiomesh" : $"cardiomesh-{settings.Role.Replace(',', '-')}");
        builder.Services.AddAccess(settings.Access);
        AddStore(builder.Services);
        AddAnalyses(builder.Services);
        if (roles.ServesStudies)
        {
            AddOrleans(builder);
            AddStudies(builder.Services);
        }

        var app = builder.Build();
        app.UseAccess();
        app.MapServiceDefaults();
        var everyRole = app.MapGroup("").WithMetadata(new RequiresAttribute(Right.Analyze));
        everyRole.MapGrpcReflectionService();
        everyRole.MapAnalysisServices();
        if (roles.Gateway)
        {
            app.MapGateway();
            app.MapConsole();
        }

        return app;
    }

    // An analysis role needs no store, but with the cluster's it knows its keys and its trained models.
    private void AddStore(IServiceCollection services)
    {
        if (settings.Store.Postgres is { } postgres)
        {
            var connections =
                settings.Store.MaxConnections ?? (roles.ServesStudies ? PostgresDatabase.UsualConnections : 2);
            OptionCheck.Require(
                connections > 0, "MaxConnections", $"{Settings.Prefix}Store__MaxConnections must be above 0.");
            services.AddStorage(() => new PostgresDatabase(postgres, connections));
        }
        else if (roles.ServesStudies)
        {
            Directory.CreateDirectory(settings.DataFolder);
            services.AddStorage(() => new SqliteDatabase(settings.SqlitePath));
        }
    }

    private void AddAnalyses(IServiceCollection services)
    {
        services.AddResultCache(settings.Cache);
        services.AddSingleton(provider => new StoredModelCache(
            provider.GetService<Sql>() is { } sql ? new ModelStore(sql, TimeProvider.System) : null));
        foreach (var service in roles.Services)
        {
            services.AddAnalysisService(service, Settings.Limits);
        }
    }

    private void AddOrleans(WebApplicationBuilder builder)
    {
        if (settings.Cluster.Redis is null)
        {
            builder.UseOrleans(silo => Cluster.ConfigureAlone(silo, ServerTelemetry.IsTraced));
            return;
        }

        var cluster = new Cluster(settings.Cluster, settings.Access.ClusterKey!, certificate?.Context);
        if (roles.Silo)
        {
            builder.UseOrleans(cluster.Configure);
        }
        else
        {
            builder.UseOrleansClient(cluster.Configure);
        }
    }

    private void AddStudies(IServiceCollection services)
    {
        var elsewhere = settings.Services.ToDictionary(
            service => service.Key,
            service => new Replicas(service.Value, $"{Settings.Prefix}Services__{service.Key}"),
            StringComparer.OrdinalIgnoreCase);
        services.AddSingleton<CallInvoker>(provider => new AnalysisRouter(service =>
            ReplicasOf(service, elsewhere).Connect(provider.GetRequiredService<KeyRing>().ClusterKey)));
        foreach (var planned in analyses.Plannable)
        {
            services.AddSingleton<IPlannedAnalysis>(planned);
        }

        services.AddStoreHealthCheck().AddSubjectCalls();
        if (roles.Silo)
        {
            services.AddSubjectHosting();
        }

        if (roles.Gateway)
        {
            services.AddGateway(Settings.Limits)
                .AddConsole(analyses, new(() => Listeners.InnerAddress, () => Listeners.GrpcAddress));
        }
    }

    private Replicas ReplicasOf(string service, Dictionary<string, Replicas> elsewhere)
    {
        var role = analyses.Services.Single(known => known.Descriptor.FullName == service).Role;
        return elsewhere.GetValueOrDefault(role)
            ?? (roles.Services.Any(own => own.Role == role)
                ? new Replicas(Listeners.InnerAddress)
                : throw new RefusalException(
                    StatusCode.Unavailable,
                    "SERVICE_UNAVAILABLE",
                    $"No {role} service is known. Set {Settings.Prefix}Services__{role}."));
    }
}
