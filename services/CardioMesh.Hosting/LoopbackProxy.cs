using System.Net;

namespace CardioMesh.Hosting;

/// <summary>
/// The system's proxy, but never for this machine's own addresses. .NET sends even those to <c>http_proxy</c> unless
/// <c>no_proxy</c> lists them, and a proxy's loopback is not ours.
/// </summary>
public sealed class LoopbackProxy(IWebProxy system) : IWebProxy
{
    public ICredentials? Credentials
    {
        get => system.Credentials;
        set => system.Credentials = value;
    }

    /// <summary>For every HTTP and gRPC client of this process.</summary>
    public static void Install() =>
        HttpClient.DefaultProxy = HttpClient.DefaultProxy as LoopbackProxy ?? new(HttpClient.DefaultProxy);

    public Uri? GetProxy(Uri destination) => destination.IsLoopback ? null : system.GetProxy(destination);

    public bool IsBypassed(Uri host) => host.IsLoopback || system.IsBypassed(host);
}
