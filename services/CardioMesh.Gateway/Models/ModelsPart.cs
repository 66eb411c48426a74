using CardioMesh.Gateway.Operations;
using CardioMesh.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Gateway.Models;

internal sealed class ModelsPart : IGatewayPart
{
    public void AddTo(IServiceCollection services) =>
        services
            .AddSingleton<ModelStore>()
            .AddSingleton<StoredCohort>()
            .AddSingleton<IOperationKind, TrainingOperation>();

    public void Map(IEndpointRouteBuilder routes) => routes.MapGrpcService<ModelGrpcService>();
}
