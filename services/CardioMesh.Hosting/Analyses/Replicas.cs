using CardioMesh.Core;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Balancer;
using Grpc.Net.Client.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Hosting.Analyses;

/// <summary>
/// Where an analysis service runs: a list of addresses, or one name that DNS resolves to every replica.
/// </summary>
public sealed class Replicas
{
    private static readonly TimeSpan DnsRefresh = TimeSpan.FromSeconds(10);

    private readonly IReadOnlyList<Uri> addresses;

    public Replicas(Uri only) => addresses = [only];

    /// <param name="list">Addresses with commas between them, all <c>http://</c> or all <c>https://</c>.</param>
    public Replicas(string list, string setting)
    {
        var parsed = list.Split(',', StringSplitOptions.TrimEntries)
            .Select(text => Uri.TryCreate(text, UriKind.Absolute, out var address) ? address : null)
            .ToList();
        addresses = parsed[0] is { Scheme: "http" or "https" } first
            && parsed.All(address => address?.Scheme == first.Scheme)
            ? [.. parsed.OfType<Uri>()]
            : throw RefusalException.BadOption(
                setting, $"{setting} must be addresses such as http://kinetics:5050, with commas between them.");
    }

    /// <summary>
    /// A channel that takes the replicas in turn, call by call, and tries another when one is unavailable.
    /// </summary>
    public GrpcChannel Connect(string key)
    {
        var first = addresses[0];
        var isName = addresses.Count == 1 && first is { HostNameType: UriHostNameType.Dns, IsLoopback: false };
        ResolverFactory resolver = isName
            ? new DnsResolverFactory(DnsRefresh)
            : new StaticResolverFactory(
                _ => addresses.Select(address => new BalancerAddress(address.Host, address.Port)));
        return GrpcChannel.ForAddress($"{resolver.Name}:///{first.Host}:{first.Port}", new GrpcChannelOptions
        {
            ServiceProvider = new ServiceCollection().AddSingleton(resolver).BuildServiceProvider(),
            ServiceConfig = BalancingAndRetries(),
            Credentials = BearerKey.Credentials(first, key),
            UnsafeUseInsecureChannelCallCredentials = true,
            MaxReceiveMessageSize = null,
            MaxReconnectBackoff = TimeSpan.FromSeconds(2),
            HttpHandler = new SocketsHttpHandler
            {
                UseProxy = false,
                EnableMultipleHttp2Connections = true,
                // Finds a frozen peer long before the call's deadline does.
                KeepAlivePingDelay = TimeSpan.FromSeconds(10),
                KeepAlivePingTimeout = TimeSpan.FromSeconds(20),
            },
            DisposeHttpClient = true,
        });
    }

    // Analyses are stateless, so any call may be repeated.
    private static ServiceConfig BalancingAndRetries() => new()
    {
        LoadBalancingConfigs = { new RoundRobinConfig() },
        MethodConfigs =
        {
            new MethodConfig
            {
                Names = { MethodName.Default },
                RetryPolicy = new RetryPolicy
                {
                    MaxAttempts = 3,
                    InitialBackoff = TimeSpan.FromMilliseconds(50),
                    MaxBackoff = TimeSpan.FromSeconds(1),
                    BackoffMultiplier = 4,
                    RetryableStatusCodes = { StatusCode.Unavailable },
                },
            },
        },
    };
}
