using CardioMesh.Core;
using CardioMesh.Hosting.Telemetry;
using CardioMesh.Hosting.Transcoding;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Hosting;

/// <summary>
/// What every role has: gRPC with JSON transcoding and reflection, error mapping, health and telemetry.
/// </summary>
public static class ServiceDefaults
{
    public static void AddServiceDefaults(this IHostApplicationBuilder builder, string serviceName)
    {
        builder.AddTelemetry(serviceName);
        builder.Services
            .AddSingleton<ErrorInterceptor>()
            .AddGrpc(grpc => grpc.Interceptors.Add<ErrorInterceptor>())
            .AddJsonTranscoding(json =>
                json.TypeRegistry = TypeRegistry.FromFiles([ErrorDetailsReflection.Descriptor, .. Contract.Files]));
        builder.Services.AddHostedService<StopPause>().AddGrpcReflection();
        builder.Services.AddGrpcHealthChecks().AddCheck<RunningHealthCheck>("running");
    }

    /// <summary>Health and metrics, which tell nothing of any study and need no key.</summary>
    /// <remarks>Call it after access is in use, because it also adds a middleware that reads JSON bodies.</remarks>
    public static void MapServiceDefaults(this WebApplication app)
    {
        app.UseMiddleware<UnknownInputMiddleware>();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        app.MapHealthChecks("/healthz/live", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous();
        app.MapHealthChecks("/healthz/ready", new HealthCheckOptions { ResponseWriter = ExplainAsync })
            .AllowAnonymous();
        app.MapPrometheusScrapingEndpoint("/metrics").AllowAnonymous();
    }

    /// <summary>The status, and then a line for each thing that is wrong.</summary>
    private static Task ExplainAsync(HttpContext http, HealthReport report)
    {
        // An exception's own text may name hosts, and this route needs no key.
        var causes =
            report.Entries.Values.Where(check => check is { Status: not HealthStatus.Healthy, Exception: null });
        http.Response.ContentType = "text/plain";
        return http.Response.WriteAsync(
            string.Join('\n', causes.Select(check => check.Description).Prepend($"{report.Status}")));
    }

    private sealed class RunningHealthCheck(IHostApplicationLifetime lifetime) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken) =>
            Task.FromResult(
                lifetime.ApplicationStarted.IsCancellationRequested
                    && !lifetime.ApplicationStopping.IsCancellationRequested
                    ? HealthCheckResult.Healthy()
                    : HealthCheckResult.Unhealthy("The server is starting or stopping."));
    }
}
