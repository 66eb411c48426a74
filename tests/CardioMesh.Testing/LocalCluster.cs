using Xunit;

namespace CardioMesh.Testing;

/// <summary>
/// A gateway, two silos and two kinetics replicas as separate processes, on a real PostgreSQL and Redis.
/// </summary>
public sealed class LocalCluster : IAsyncDisposable
{
    public const string AdministratorKey = "administrator-key-of-the-test-cluster";
    public const string ClusterKey = "key-between-the-roles-of-the-test-cluster";

    public PostgresServer Postgres { get; } = new();

    public RedisServer Redis { get; } = new();

    public ServerProcess Gateway { get; } = new() { Arguments = { "--role", "gateway" } };

    public IReadOnlyList<ServerProcess> Silos { get; } = [NewRole("silo"), NewRole("silo")];

    public IReadOnlyList<ServerProcess> Kinetics { get; } = [NewRole("kinetics"), NewRole("kinetics")];

    public IEnumerable<ServerProcess> Servers => [Gateway, .. Silos, .. Kinetics];

    /// <summary>Starts every role at once, on an empty database.</summary>
    public async Task StartAsync()
    {
        await Task.WhenAll(Postgres.StartAsync(), Redis.StartAsync());
        foreach (var server in Servers)
        {
            server.Environment["CARDIOMESH_Store__Postgres"] = Postgres.ConnectionString("postgres");
            server.Environment["CARDIOMESH_Cluster__Redis"] =
                server.Environment["CARDIOMESH_Cache__Redis"] = Redis.ConnectionString;
            server.Environment["CARDIOMESH_Access__ClusterKey"] = ClusterKey;
            server.Environment["CARDIOMESH_Access__AdministratorKey"] = AdministratorKey;
            server.Environment["CARDIOMESH_Services__kinetics"] = string.Join(
                ',', Kinetics.Select(replica => replica.Url));
        }

        // The same ports after a restart, as in a deployment.
        foreach (var silo in Silos)
        {
            silo.Environment["CARDIOMESH_Cluster__SiloPort"] = $"{FreePort.Next()}";
            silo.Environment["CARDIOMESH_Cluster__ClientPort"] = $"{FreePort.Next()}";
        }

        await Task.WhenAll(Servers.Select(server => server.StartAsync()));
    }

    /// <summary>
    /// What a supervisor does. A silo ends itself when it learns that the others have taken it for dead.
    /// </summary>
    public Task RestartExitedAsync() =>
        Task.WhenAll(Servers.Where(server => server.HasExited).Select(server => server.StartAsync()));

    public async ValueTask DisposeAsync()
    {
        foreach (var server in Servers)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"== {server.Arguments[^1]}\n{server.Log}");
            await server.DisposeAsync();
        }

        await Redis.DisposeAsync();
        await Postgres.DisposeAsync();
    }

    private static ServerProcess NewRole(string role) => new() { Arguments = { "--role", role } };
}
