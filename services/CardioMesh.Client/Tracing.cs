using System.Diagnostics;
using Grpc.Core;

namespace CardioMesh.Client;

/// <summary>The client's spans. They hold no names and no values, so no server's message either.</summary>
internal static class Tracing
{
    public static ActivitySource Source { get; } = new(CardioMeshClient.ActivitySourceName);

    public static void Fail(this Activity span, StatusCode code) =>
        span.SetTag("rpc.grpc.status_code", (int)code).SetStatus(ActivityStatusCode.Error);
}
