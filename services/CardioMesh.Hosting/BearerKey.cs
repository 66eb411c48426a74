using Grpc.Core;

namespace CardioMesh.Hosting;

public static class BearerKey
{
    /// <summary>Sends the key with every call of a channel, over TLS where the address says <c>https</c>.</summary>
    public static ChannelCredentials Credentials(Uri address, string key) =>
        ChannelCredentials.Create(
            address.Scheme == Uri.UriSchemeHttps ? ChannelCredentials.SecureSsl : ChannelCredentials.Insecure,
            CallCredentials.FromInterceptor((_, headers) =>
            {
                headers.Add("authorization", $"Bearer {key}");
                return Task.CompletedTask;
            }));
}
