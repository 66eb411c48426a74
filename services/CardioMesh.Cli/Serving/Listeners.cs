using System.Net;
using CardioMesh.Core;
using CardioMesh.Hosting.Analyses;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace CardioMesh.Cli.Serving;

/// <summary>The server's two ports. Without TLS to negotiate the protocol, gRPC and HTTP/1.1 cannot share one.</summary>
internal sealed class Listeners
{
    private ListenOptions? grpc;
    private ListenOptions? http;

    public Listeners(WebApplicationBuilder builder, ServerSettings settings) =>
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = AnalysisHosting.MaxRequestBytes(Settings.Limits);
            kestrel.Listen(IPAddress.Loopback, settings.GrpcPort, port => (grpc = port).Protocols = HttpProtocols.Http2);
            kestrel.Listen(IPAddress.Loopback, settings.HttpPort, port => (http = port).Protocols = HttpProtocols.Http1);
        });

    public Uri GrpcAddress => AddressOf(grpc);

    public Uri HttpAddress => AddressOf(http);

    private static Uri AddressOf(ListenOptions? listener) =>
        listener?.IPEndPoint is { Port: > 0 } bound
            ? new Uri($"http://{bound}")
            : throw new RefusalException(StatusCode.Unavailable, "SERVER_STARTING", "The server is starting. Try again.");
}
