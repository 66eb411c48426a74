using System.Net;
using CardioMesh.Core;
using CardioMesh.Hosting.Analyses;
using Grpc.Core;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace CardioMesh.Server;

/// <summary>
/// The server's two ports. Without TLS to negotiate the protocol, gRPC and HTTP/1.1 cannot share one.
/// </summary>
internal sealed class Listeners(ServerSettings settings, ServerCertificate? certificate)
{
    private readonly IPAddress address = IPAddress.TryParse(settings.Address, out var parsed)
        ? parsed
        : throw RefusalException.BadOption(
            "address", $"'{settings.Address}' is not an IP address. Give one such as 0.0.0.0.");

    private ListenOptions? grpc;
    private ListenOptions? http;
    private ListenOptions? inner;

    public bool IsLoopback => IPAddress.IsLoopback(address);

    public Uri GrpcAddress => AddressOf(grpc, isSecure: certificate is not null);

    public Uri HttpAddress => AddressOf(http, isSecure: certificate is not null);

    /// <summary>Where this process calls its own analysis services.</summary>
    public Uri InnerAddress => AddressOf(inner, isSecure: false);

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = AnalysisHosting.MaxRequestBytes(Settings.Limits);
        // Finds the stream of a sender that vanished without closing it.
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromMinutes(1);
        kestrel.Listen(address, settings.GrpcPort, port => Secure(inner = grpc = port, HttpProtocols.Http2));
        kestrel.Listen(address, settings.HttpPort, port => Secure(http = port, HttpProtocols.Http1));
        if (certificate is not null || !IsLoopback)
        {
            // The public port may have no name or address under which this process could verify itself.
            kestrel.Listen(IPAddress.Loopback, 0, port => (inner = port).Protocols = HttpProtocols.Http2);
        }
    }

    private static Uri AddressOf(ListenOptions? listener, bool isSecure) =>
        listener?.IPEndPoint is { Port: > 0 } bound
            ? new Uri($"{(isSecure ? "https" : "http")}://{bound}")
            : throw new RefusalException(
                StatusCode.Unavailable, "SERVER_STARTING", "The server is starting. Try again.");

    private void Secure(ListenOptions port, HttpProtocols protocols)
    {
        port.Protocols = protocols;
        if (certificate is not null)
        {
            port.UseHttps(new HttpsConnectionAdapterOptions
            {
                ServerCertificate = certificate.Own,
                ServerCertificateChain = certificate.Chain,
            });
        }
    }
}
