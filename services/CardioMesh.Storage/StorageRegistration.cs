using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Corrections;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.Storage.Outlines;
using CardioMesh.Storage.Overview;
using CardioMesh.Storage.Results;
using CardioMesh.Storage.Schedules;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace CardioMesh.Storage;

public static class StorageRegistration
{
    /// <summary>Adds the stores. Call <see cref="Sql.MigrateAsync"/> before using them.</summary>
    public static IServiceCollection AddStorage(this IServiceCollection services, Func<Database> openDatabase)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddMetrics()
            .AddLogging()
            .AddSingleton(_ => openDatabase())
            .AddSingleton<Sql>()
            .AddSingleton<StudyStore>()
            .AddSingleton<SubjectStore>()
            .AddSingleton<RecordingStore>()
            .AddSingleton<StudyOverview>()
            .AddSingleton<RuleStandings>()
            .AddSingleton<TraceReader>()
            .AddSingleton<OutlineBuilder>()
            .AddSingleton<PackingBacklog>()
            .AddSingleton<Packer>()
            .AddSingleton<LooseBatches>()
            .AddSingleton<RecentBatches>()
            .AddSingleton<BatchReader>()
            .AddSingleton<BatchFinder>()
            .AddSingleton<LiveWorkStore>()
            .AddSingleton<EventWriter>()
            .AddSingleton<DerivedEvents>()
            .AddSingleton<RecordingChangeWriter>()
            .AddSingleton<ScheduleWriter>()
            .AddSingleton<DueAnalysisStore>()
            .AddSingleton<ResultStore>()
            .AddSingleton<ResultRedo>()
            .AddSingleton<CorrectionStore>()
            .AddSingleton<LiveProgressStore>()
            .AddSingleton<OperationStore>()
            .AddSingleton<ApiKeyStore>()
            .AddSingleton<AuditLog>()
            .AddSingleton<SubjectEraser>()
            .AddSingleton<EventStore>();
    }

    /// <summary>For a server that takes batches.</summary>
    public static IServiceCollection AddPacking(this IServiceCollection services) =>
        services.AddHostedService<PackingService>();

    /// <summary>Makes the server unready while its store does not answer.</summary>
    public static IServiceCollection AddStoreHealthCheck(this IServiceCollection services) =>
        services.AddHealthChecks().AddCheck<StoreHealthCheck>("store").Services;

    private sealed class StoreHealthCheck(Sql sql) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken)
        {
            try
            {
                await sql.PingAsync();
                return HealthCheckResult.Healthy();
            }
            catch (RefusalException unavailable)
            {
                return HealthCheckResult.Unhealthy(unavailable.Message);
            }
        }
    }
}
