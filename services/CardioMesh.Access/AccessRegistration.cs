using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CardioMesh.Access;

public static class AccessRegistration
{
    /// <summary>Call it after the error interceptor is added, so that its refusals are mapped too.</summary>
    public static IServiceCollection AddAccess(this IServiceCollection services, AccessSettings settings)
    {
        settings.Validate();
        services.TryAddSingleton(TimeProvider.System);
        services.AddGrpc(grpc => grpc.Interceptors.Add<AccessInterceptor>());
        return services
            .AddSingleton(settings)
            .AddSingleton<KeyRing>()
            .AddHostedService(provider => provider.GetRequiredService<KeyRing>())
            .AddSingleton<Authenticator>()
            .AddSingleton<RateLimits>()
            .AddSingleton<AccessPolicy>()
            .AddSingleton<AccessInterceptor>();
    }

    public static void UseAccess(this IApplicationBuilder app) => app.UseMiddleware<AccessMiddleware>();

    public static Caller Caller(this HttpContext context) =>
        context.Features.Get<Caller>() ?? throw new InvalidOperationException("An anonymous endpoint has no caller.");

    public static Caller Caller(this ServerCallContext context) => context.GetHttpContext().Caller();

    internal static bool IsBrowserPage(this HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<BrowserPageAttribute>() is not null;
}
