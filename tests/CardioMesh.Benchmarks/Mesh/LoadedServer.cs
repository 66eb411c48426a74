using System.Diagnostics.Tracing;
using System.Globalization;
using Microsoft.Diagnostics.NETCore.Client;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>One <c>serve</c> process with its store, its subjects enrolled and its code warm.</summary>
internal sealed class LoadedServer : IAsyncDisposable
{
    // Asking the runtime for events of this keyword makes it collect.
    private const long HeapCollect = 0x80_0000;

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

    /// <summary>The whole managed heap after a full collection, so it counts the server's fixed part too.</summary>
    public async Task<double> LiveHeapBytesAsync()
    {
        var collect = new EventPipeProvider("Microsoft-Windows-DotNETRuntime", EventLevel.Informational, HeapCollect);
        using var session = new DiagnosticsClient(process.Id).StartEventPipeSession(collect, requestRundown: false);
        await Task.WhenAll(session.EventStream.CopyToAsync(Stream.Null), session.StopAsync(default));

        using var http = new HttpClient { BaseAddress = process.HttpAddress };
        var metrics = (await http.GetStringAsync("/metrics")).Split('\n');
        return Sum("dotnet_gc_last_collection_heap_size") - Sum("dotnet_gc_last_collection_heap_fragmentation_size");

        double Sum(string name) =>
            metrics.Where(line => line.StartsWith(name, StringComparison.Ordinal))
                .Sum(line => double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture));
    }

    public async ValueTask DisposeAsync()
    {
        Senders.Dispose();
        await process.DisposeAsync();
        await postgres.DisposeAsync();
    }
}
