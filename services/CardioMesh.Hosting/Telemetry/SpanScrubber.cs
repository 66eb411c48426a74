using System.Diagnostics;
using OpenTelemetry;

namespace CardioMesh.Hosting.Telemetry;

/// <summary>
/// Keeps subjects' names and data out of the spans that libraries make, by letting only known attributes through. It
/// also drops the span of a long stream, whose batches have spans of their own.
/// </summary>
internal sealed class SpanScrubber : BaseProcessor<Activity>
{
    private static readonly HashSet<string> Harmless =
    [
        "db.operation.name", "db.system", "db.system.name", "error.type", "exception.type", "grpc.method",
        "grpc.status_code", "http.request.method", "http.response.status_code", "http.route", "rpc.grpc.status_code",
        "rpc.method", "rpc.response.status_code", "rpc.service", "rpc.system", "rpc.system.name", "server.address",
        "server.port",
    ];

    public static bool IsLongStream(string path) =>
        path.EndsWith("IngestService/Ingest", StringComparison.Ordinal)
        || path.EndsWith("WatchService/Watch", StringComparison.Ordinal)
        || path.EndsWith(":watch", StringComparison.Ordinal);

    public override void OnEnd(Activity data)
    {
        if (data.Source.Name.StartsWith("CardioMesh.", StringComparison.Ordinal))
        {
            return;
        }

        if (IsLongStream(data.DisplayName))
        {
            data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
            return;
        }

        foreach (var (key, _) in data.TagObjects.Where(tag => !Harmless.Contains(tag.Key)).ToList())
        {
            data.SetTag(key, null);
        }

        // A description is an exception's message, which may quote the request.
        data.SetStatus(data.Status);
    }
}
