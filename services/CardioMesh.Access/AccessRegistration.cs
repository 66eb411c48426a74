using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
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

        // AddAuthentication would bring Data Protection, which writes its keys to the home folder.
        services.AddWebEncoders().AddAuthenticationCore(core => core.DefaultScheme = KeyAuthenticationHandler.Name);
        var schemes = new AuthenticationBuilder(services)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthenticationHandler>(KeyAuthenticationHandler.Name, null);
        if (settings.OidcAuthority is { } authority)
        {
            services.ConfigureOptions<JwtBearerPostConfigureOptions>();
            schemes.AddScheme<JwtBearerOptions, JwtBearerHandler>(
                OidcScheme.Name, jwt => OidcScheme.Configure(jwt, authority, settings.OidcAudience));
        }

        if (settings.OidcClientId is not null)
        {
            services.AddSingleton<IDataProtectionProvider>(provider =>
                new ClusterProtector(Secrets.Hash(provider.GetRequiredService<KeyRing>().ClusterKey)));
            services.ConfigureOptions<OpenIdConnectPostConfigureOptions>();
            schemes.AddScheme<OpenIdConnectOptions, OpenIdConnectHandler>(
                ProviderSignIn.Name, oidc => ProviderSignIn.Configure(oidc, settings));
        }

        return services
            .AddAuthorization(AddPolicies)
            .AddSingleton(settings)
            .AddSingleton<KeyRing>()
            .AddHostedService(provider => provider.GetRequiredService<KeyRing>())
            .AddSingleton<RateLimits>()
            .AddSingleton<AccessPolicy>()
            .AddSingleton<AccessInterceptor>();
    }

    /// <summary>Every request passes these before its body is read, be it gRPC, JSON or a page.</summary>
    public static void UseAccess(this IApplicationBuilder app) =>
        app.UseProxies(app.ApplicationServices.GetRequiredService<AccessSettings>().Proxies)
            .Use(HttpRefusal.CatchAsync)
            .UseMiddleware<SameOriginMiddleware>()
            .UseAuthentication()
            .UseAuthorization()
            .UseMiddleware<CallerLimitsMiddleware>();

    private static void AddPolicies(AuthorizationOptions options)
    {
        foreach (var right in Enum.GetValues<Right>())
        {
            options.AddPolicy($"{right}", PolicyOf((_, caller) => AccessPolicy.Allows(caller, right)));
        }

        // An endpoint that declares no right is refused. What passes is the framework's 404, 405 or UNIMPLEMENTED.
        options.FallbackPolicy = PolicyOf((http, caller) => http.GetEndpoint() is not { } endpoint
            || (caller.Role is Role.Administrator
                && (endpoint is not RouteEndpoint || http.Request.RouteValues.ContainsKey("unimplementedMethod"))));
    }

    private static AuthorizationPolicy PolicyOf(Func<HttpContext, Caller, bool> allows) =>
        new AuthorizationPolicyBuilder().RequireAssertion(check =>
            check is { Resource: HttpContext http, User: CallerPrincipal user } && allows(http, user.Caller)).Build();
}
