using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using CardioMesh.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace CardioMesh.Subjects.Clustering;

/// <summary>
/// Sets Orleans up: as the one silo of an embedded server, as a silo among several, or as their client.
/// </summary>
/// <param name="certificate">Turns TLS on between the members, which then all present this certificate.</param>
public sealed class Cluster(ClusterSettings settings, string key, SslStreamCertificateContext? certificate)
{
    // Every grain call is safe to repeat, so it is better to give up on a frozen silo early.
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RefreshPeriod = TimeSpan.FromSeconds(1);

    private readonly ClusterKeyFilter filter = new(key);

    /// <param name="isTraced">If not, calls are spared the filters that carry a trace along.</param>
    public static void ConfigureAlone(ISiloBuilder silo, bool isTraced)
    {
        silo.UseLocalhostClustering(FreePort(), gatewayPort: 0);
        if (isTraced)
        {
            silo.AddActivityPropagation();
        }
    }

    public void Configure(ISiloBuilder silo)
    {
        silo.UseRedisClustering(ConfigureRedis)
            .Configure<ClusterOptions>(ConfigureId)
            .ConfigureEndpoints(OwnAddress(), OrFree(settings.SiloPort), OrFree(settings.ClientPort))
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = settings.ProbeTimeout;
                membership.NumMissedProbesLimit = 3;
                // After every silo has died, a new one waits three of these before it takes them for dead.
                membership.IAmAliveTablePublishTimeout = 3 * settings.ProbeTimeout;
                membership.TableRefreshTimeout = 5 * RefreshPeriod;
            })
            .AddOutgoingGrainCallFilter(filter)
            .AddIncomingGrainCallFilter(filter)
            .AddActivityPropagation();
        KeepMembership(silo.Services);
        if (certificate is not null)
        {
            silo.UseTls(certificate.TargetCertificate, ConfigureTls);
        }
    }

    public void Configure(IClientBuilder client)
    {
        client.UseRedisClustering(ConfigureRedis)
            .Configure<ClusterOptions>(ConfigureId)
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = RefreshPeriod)
            .UseConnectionRetryFilter(async (_, cancellationToken) =>
            {
                // Roles start in any order, so a gateway waits for its first silo.
                await Task.Delay(RefreshPeriod, cancellationToken);
                return true;
            })
            .AddOutgoingGrainCallFilter(filter)
            .AddActivityPropagation();
        KeepMembership(client.Services);
        if (certificate is not null)
        {
            client.UseTls(ConfigureTls);
        }
    }

    private static void KeepMembership(IServiceCollection services) => services
        .AddSingleton<MembershipKeeper>()
        .AddHostedService(provider => provider.GetRequiredService<MembershipKeeper>())
        .AddHealthChecks()
        .AddCheck<MembershipKeeper>("membership");

    private static int OrFree(int port) => port > 0 ? port : FreePort();

    // Orleans cannot be asked to choose its own port.
    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private IPAddress OwnAddress() => settings.Address switch
    {
        "host" => Dns.GetHostAddresses(Dns.GetHostName(), AddressFamily.InterNetwork)[0],
        var text when IPAddress.TryParse(text, out var address) => address,
        _ => throw RefusalException.BadOption(
            "Address", "CARDIOMESH_Cluster__Address must be an IP address, or 'host'."),
    };

    private void ConfigureId(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = settings.Id;

    private void ConfigureRedis(RedisClusteringOptions redis)
    {
        redis.ConfigurationOptions = ConfigurationOptions.Parse(settings.Redis!);
        redis.ConfigurationOptions.AbortOnConnectFail = false;
        redis.ConfigurationOptions.ReconnectRetryPolicy = new LinearRetry((int)RefreshPeriod.TotalMilliseconds);
    }

    // Members dial each other by IP address, so the name to verify is the one in the shared certificate.
    private void ConfigureTls(TlsOptions tls)
    {
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.NoCertificate;
        tls.OnAuthenticateAsClient = (_, client) =>
            client.TargetHost = certificate!.TargetCertificate.GetNameInfo(X509NameType.DnsName, forIssuer: false);

        // Orleans would select the one certificate, without the intermediate ones.
        tls.OnAuthenticateAsServer = (_, server) =>
        {
            var handshake = (SslServerAuthenticationOptions)server.SslServerAuthenticationOptions;
            handshake.ServerCertificateSelectionCallback = null;
            handshake.ServerCertificateContext = certificate;
        };
    }
}
