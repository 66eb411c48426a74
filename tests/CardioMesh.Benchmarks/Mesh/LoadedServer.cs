using System.Globalization;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>One <c>serve</c> process with its store, its subjects enrolled and its code warm.</summary>
internal sealed class LoadedServer : IAsyncDisposable
{
    private readonly PostgresServer postgres = new();
    private readonly ServerProcess process = new();

    private LoadedServer() => Senders = new Senders(process.GrpcAddress);

    public Senders Senders { get; }

    public static async Task<LoadedServer> StartAsync(bool onPostgres, params (string Name, string Value)[] environment)
    {
        var server = new LoadedServer();
        if (onPostgres)
        {
            await server.postgres.StartAsync();
            server.process.Environment["CARDIOMESH_Store__Postgres"] = server.postgres.ConnectionString("postgres");
        }

        Array.ForEach(environment, variable => server.process.Environment.Add(variable.Name, variable.Value));
        await server.process.StartAsync();
        await server.Senders.EnrolAsync();
        await server.Senders.SaturateAsync(TimeSpan.FromSeconds(10));
        return server;
    }

    /// <summary>
    /// The whole managed heap after the latest collection, so it counts the server's fixed part and old garbage.
    /// </summary>
    public async Task<double> HeapKibibytesPerSubjectAsync()
    {
        using var http = new HttpClient { BaseAddress = process.HttpAddress };
        var bytes = (await http.GetStringAsync("/metrics")).Split('\n')
            .Where(line => line.StartsWith("dotnet_gc_last_collection_heap_size_bytes", StringComparison.Ordinal))
            .Sum(line => double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture));
        return bytes / 1024 / Senders.Subjects;
    }

    public async ValueTask DisposeAsync()
    {
        Senders.Dispose();
        await process.DisposeAsync();
        await postgres.DisposeAsync();
    }
}
