using CardioMesh.Access;
using CardioMesh.Gateway.Operations;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Gateway.Cohorts;

internal sealed class CohortPart : IGatewayPart
{
    public void AddTo(IServiceCollection services) =>
        services
            .AddSingleton<StudyReader>()
            .AddSingleton<StudyCohorts>()
            .AddSingleton<StudyFields>()
            .AddSingleton(provider => new ReanalysisStarter(
                provider.GetRequiredService<StudyStore>(),
                provider.GetRequiredService<AnalysisRegistry>(),
                provider.GetRequiredService<OperationStarter>(),
                provider.GetRequiredService<AccessPolicy>()))
            .AddSingleton<IOperationKind, Reanalysis>();

    public void Map(IEndpointRouteBuilder routes) => routes.MapGrpcService<CohortGrpcService>();
}
