using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Hosting.Caching;
using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CardioMesh.Hosting.Analyses;

/// <summary>Serves analysis services, each behind the cache and the bound on concurrent work.</summary>
public static class AnalysisHosting
{
    private interface IHosted
    {
        void Configure(IServiceCollection services, Limits limits);

        void Map(IEndpointRouteBuilder routes);
    }

    /// <summary>
    /// Room for a time and a value of every sample that the limit allows, and for the rest of the request.
    /// </summary>
    public static int MaxRequestBytes(Limits limits) =>
        (int)Math.Min(int.MaxValue, 2L * sizeof(double) * limits.MaxAnalysisSamples + (4 << 20));

    public static IServiceCollection AddAnalysisService(
        this IServiceCollection services, AnalysisService service, Limits limits)
    {
        var hosted = (IHosted)Activator.CreateInstance(typeof(Hosted<>).MakeGenericType(service.Implementation))!;
        hosted.Configure(services, limits);
        services.TryAddSingleton<ComputeInterceptor>();
        return services.AddSingleton(service).AddSingleton(hosted);
    }

    public static void MapAnalysisServices(this IEndpointRouteBuilder routes)
    {
        foreach (var hosted in routes.ServiceProvider.GetServices<IHosted>())
        {
            hosted.Map(routes);
        }
    }

    // gRPC's registration takes the service's class as a type argument only.
    private sealed class Hosted<TService> : IHosted
        where TService : class
    {
        public void Configure(IServiceCollection services, Limits limits) =>
            services.AddGrpc().AddServiceOptions((GrpcServiceOptions<TService> grpc) =>
            {
                grpc.MaxReceiveMessageSize = MaxRequestBytes(limits);
                grpc.Interceptors.Add<CacheInterceptor>();
                grpc.Interceptors.Add<ComputeInterceptor>();
            });

        public void Map(IEndpointRouteBuilder routes) => routes.MapGrpcService<TService>();
    }
}
