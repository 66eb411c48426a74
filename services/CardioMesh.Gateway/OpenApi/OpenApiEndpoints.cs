using CardioMesh.Access;
using CardioMesh.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Gateway.OpenApi;

/// <summary>The description of the JSON routes that this server has, and Swagger UI to browse it.</summary>
internal static class OpenApiEndpoints
{
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

    public static void MapOpenApi(this IEndpointRouteBuilder routes)
    {
        var document = new Lazy<string>(() => Describe(routes.ServiceProvider));
        var everyRole = routes.MapGroup("").WithMetadata(new RequiresAttribute(Right.Analyze));
        everyRole.MapGet("/openapi/v1.json", SendAsync);

        // The page has a copy of its own, because only pages take the sign-in cookie.
        var page = everyRole.MapGroup("").WithMetadata(new BrowserPageAttribute(), new HttpMethodMetadata(["GET"]));
        page.MapGet("/api/v1.json", SendAsync);
        page.MapSwaggerUI("api", ui =>
        {
            ui.DocumentTitle = "API · CardioMesh";
            ui.SwaggerEndpoint("v1.json", "v1");
        }).Add(endpoint => endpoint.RequestDelegate = WithContentPolicy(endpoint.RequestDelegate!));

        Task SendAsync(HttpContext http) => Results.Text(document.Value, "application/json").ExecuteAsync(http);
    }

    private static string Describe(IServiceProvider services)
    {
        var bindings = services.GetRequiredService<EndpointDataSource>().Endpoints
            .Select(endpoint => endpoint.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>())
            .OfType<GrpcJsonTranscodingMetadata>()
            .Select(route => new HttpBinding(route.MethodDescriptor, route.HttpRule));
        return new OpenApiDocument(new ProtoComments()).Describe([.. bindings]).ToJsonString();
    }

    private static RequestDelegate WithContentPolicy(RequestDelegate send) => http =>
    {
        http.Response.Headers.ContentSecurityPolicy = ContentPolicy;
        return send(http);
    };
}
