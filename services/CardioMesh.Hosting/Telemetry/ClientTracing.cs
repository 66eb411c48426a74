using System.Runtime.CompilerServices;
using OpenTelemetry;
using OpenTelemetry.Trace;

namespace CardioMesh.Hosting.Telemetry;

/// <summary>Traces of a command that calls a server.</summary>
public static class ClientTracing
{
    /// <summary>Exports spans until disposed. Null unless the standard OTLP variables ask for traces.</summary>
    public static IDisposable? Start() => Otlp.IsAskedFor("TRACES") ? Build() : null;

    // Apart, so that a command that is not traced never loads the SDK.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TracerProvider Build() =>
        Sdk.CreateTracerProviderBuilder()
            .ConfigureResource(resource => Otlp.Describe(resource, "cardiomesh-client"))
            .AddSource("CardioMesh.*")
            .AddGrpcClientInstrumentation(client => client.SuppressDownstreamInstrumentation = true)
            .AddProcessor(new SpanScrubber())
            .AddOtlpExporter(Otlp.For("TRACES"))
            .Build();
}
