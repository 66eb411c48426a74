using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Gateway;

/// <summary>A group of gateway services with what they depend on.</summary>
internal interface IGatewayPart
{
    void AddTo(IServiceCollection services);

    void Map(IEndpointRouteBuilder routes);
}
