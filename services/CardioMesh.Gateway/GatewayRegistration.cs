using CardioMesh.Core;
using CardioMesh.Gateway.Administration;
using CardioMesh.Gateway.Cohorts;
using CardioMesh.Gateway.Corrections;
using CardioMesh.Gateway.Ingest;
using CardioMesh.Gateway.Models;
using CardioMesh.Gateway.OpenApi;
using CardioMesh.Gateway.Operations;
using CardioMesh.Gateway.Resources;
using CardioMesh.Gateway.Visits;
using CardioMesh.Storage;
using CardioMesh.Subjects.Reading;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Gateway;

/// <summary>The study API.</summary>
public static class GatewayRegistration
{
    // A message past the transport's limit ends its stream, so that limit is far above the one that refuses one batch.
    private const long TransportHeadroom = 64;

    public static IServiceCollection AddGateway(this IServiceCollection services, Limits limits)
    {
        services.AddGrpc().AddServiceOptions<IngestGrpcService>(grpc =>
            grpc.MaxReceiveMessageSize = (int)Math.Clamp(
                TransportHeadroom * limits.MaxBatchBytes, 4 << 20, int.MaxValue));
        return services
            .AddSingleton<IngestInstruments>()
            .AddSingleton<BatchIntake>()
            .AddSingleton<ResourceLookup>()
            .AddSingleton<Corrector>()
            .AddSingleton<ModelStore>()
            .AddSingleton<StoredCohort>()
            .AddSingleton<StudyReader>()
            .AddSingleton<StudyCohorts>()
            .AddSingleton<StudyFields>()
            .AddSingleton<VisitGrid>()
            .AddSingleton<ResultInputs>()
            .AddSingleton<ReanalysisStarter>()
            .AddSingleton<IOperationKind, TrainingOperation>()
            .AddSingleton<IOperationKind, Reanalysis>()
            .AddSingleton<OperationStarter>()
            .AddHostedService<OperationWorker>();
    }

    public static void MapGateway(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<StudyGrpcService>();
        routes.MapGrpcService<SubjectGrpcService>();
        routes.MapGrpcService<RecordingGrpcService>();
        routes.MapGrpcService<VisitGrpcService>();
        routes.MapGrpcService<IngestGrpcService>();
        routes.MapGrpcService<ResultGrpcService>();
        routes.MapGrpcService<CorrectionGrpcService>();
        routes.MapGrpcService<QueueGrpcService>();
        routes.MapGrpcService<WatchGrpcService>();
        routes.MapGrpcService<OperationGrpcService>();
        routes.MapGrpcService<AccessGrpcService>();
        routes.MapGrpcService<ModelGrpcService>();
        routes.MapGrpcService<CohortGrpcService>();
        routes.MapOpenApi();
    }
}
