using OpenTelemetry.Exporter;
using OpenTelemetry.Resources;

namespace CardioMesh.Hosting.Telemetry;

/// <summary>OpenTelemetry's standard environment variables.</summary>
internal static class Otlp
{
    /// <param name="signal"><c>TRACES</c>, <c>METRICS</c> or <c>LOGS</c>.</param>
    public static bool IsAskedFor(string signal) =>
        (IsSet("OTEL_EXPORTER_OTLP_ENDPOINT") || IsSet($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"))
        && Environment.GetEnvironmentVariable($"OTEL_{signal}_EXPORTER") != "none";

    /// <summary>Applies a signal's own endpoint, since an exporter added alone reads only the common one.</summary>
    public static Action<OtlpExporterOptions> For(string signal) => exporter =>
    {
        var own = Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT");
        if (Uri.TryCreate(own, UriKind.Absolute, out var endpoint))
        {
            exporter.Endpoint = endpoint;
        }
    };

    /// <summary>Names the service, unless <c>OTEL_SERVICE_NAME</c> does.</summary>
    public static void Describe(ResourceBuilder resource, string defaultName) =>
        resource
            .AddService(defaultName, serviceVersion: typeof(Otlp).Assembly.GetName().Version?.ToString(3))
            .AddEnvironmentVariableDetector();

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
