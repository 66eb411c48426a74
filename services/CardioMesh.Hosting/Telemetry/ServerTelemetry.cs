using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace CardioMesh.Hosting.Telemetry;

/// <summary>
/// Metrics always, for Prometheus; and traces, metrics and logs by OTLP where the standard variables ask.
/// </summary>
public static class ServerTelemetry
{
    // From half a millisecond, an acknowledgement, to minutes, a long fit.
    private static readonly double[] SecondsBuckets =
        [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120];

    public static bool IsTraced => Otlp.IsAskedFor("TRACES");

    internal static void AddTelemetry(this IHostApplicationBuilder builder, string serviceName)
    {
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => Otlp.Describe(resource, serviceName))
            .WithMetrics(metrics =>
            {
                metrics
                    .AddMeter("CardioMesh.*", "Microsoft.Orleans")
                    .AddAspNetCoreInstrumentation()
                    .AddRuntimeInstrumentation()
                    .AddView(
                        "cardiomesh.*.duration",
                        new ExplicitBucketHistogramConfiguration { Boundaries = SecondsBuckets })
                    .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0);
                if (Otlp.IsAskedFor("METRICS"))
                {
                    metrics.AddOtlpExporter("metrics", Otlp.For("METRICS"));
                }
            });

        if (IsTraced)
        {
            telemetry.WithTracing(tracing => tracing
                .AddSource("CardioMesh.*", "Microsoft.Orleans.Application")
                .AddAspNetCoreInstrumentation(server => server.Filter = DeservesSpan)
                .AddGrpcClientInstrumentation(client => client.SuppressDownstreamInstrumentation = true)
                .AddRedisInstrumentation(redis => redis.FlushInterval = TimeSpan.FromSeconds(1))
                .AddProcessor(new SpanScrubber())
                .AddOtlpExporter("traces", Otlp.For("TRACES")));
        }

        if (Otlp.IsAskedFor("LOGS"))
        {
            builder.Logging.AddOpenTelemetry(logs => logs.IncludeFormattedMessage = true);
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", Otlp.For("LOGS")));
        }
    }

    private static bool DeservesSpan(HttpContext request) =>
        request.Request.Path.Value is { } path
        && !path.StartsWith("/healthz", StringComparison.Ordinal)
        && !path.StartsWith("/grpc.health", StringComparison.Ordinal)
        && path != "/metrics"
        && !SpanScrubber.IsLongStream(path);
}
