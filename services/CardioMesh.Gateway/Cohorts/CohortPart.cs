using CardioMesh.Gateway.Operations;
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
            .AddSingleton<ReanalysisStarter>()
            .AddSingleton<IOperationKind, Reanalysis>();

    public void Map(IEndpointRouteBuilder routes) => routes.MapGrpcService<CohortGrpcService>();
}
