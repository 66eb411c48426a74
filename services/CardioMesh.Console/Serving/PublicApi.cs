using CardioMesh.Client;
using Grpc.Net.Client;

namespace CardioMesh.Web.Serving;

/// <summary>Known only once the server listens.</summary>
/// <param name="Inner">Where this process calls itself.</param>
/// <param name="Public">Where others reach its gRPC port, though perhaps under another host name.</param>
public sealed record ApiAddresses(Func<Uri> Inner, Func<Uri> Public);

/// <summary>
/// Whatever a page changes, it changes by calling this server's own API with the visitor's credential. So a page can do
/// nothing that the same key could not do from a script, and both leave the same audit trail.
/// </summary>
internal sealed class PublicApi(ApiAddresses addresses) : IDisposable
{
    private readonly Lazy<GrpcChannel> channel = new(
        () => GrpcChannel.ForAddress(addresses.Inner(), new()
        {
            HttpHandler = new SocketsHttpHandler { UseProxy = false, EnableMultipleHttp2Connections = true },
            DisposeHttpClient = true,
            MaxReceiveMessageSize = null,
        }),
        LazyThreadSafetyMode.PublicationOnly);

    public CardioMeshClient ClientFor(string? credential) =>
        new(channel.Value, new() { Key = credential, OutageTimeout = TimeSpan.FromSeconds(20) });

    public void Dispose()
    {
        if (channel.IsValueCreated)
        {
            channel.Value.Dispose();
        }
    }
}
