using System.Diagnostics.Tracing;
using CardioMesh.V1;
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

    /// <summary>Seconds so far, with those of PostgreSQL's processes.</summary>
    public double ProcessorTime => ProcessorTimeOf(process.Id) + (postgres.Id is { } id ? ProcessorTimeOf(id) : 0);

    public static async Task<LoadedServer> StartAsync(bool onPostgres, params (string Name, string Value)[] environment)
    {
        var server = await EnrolledAsync(onPostgres, [], environment);
        await server.Senders.SaturateAsync(TimeSpan.FromSeconds(30));
        return server;
    }

    public static async Task<LoadedServer> EnrolledAsync(
        bool onPostgres, Rule[] rules, params (string Name, string Value)[] environment)
    {
        var server = new LoadedServer();
        if (onPostgres)
        {
            await server.postgres.StartAsync();
            server.process.Environment["CARDIOMESH_Store__Postgres"] = server.postgres.ConnectionString("postgres");
        }

        Array.ForEach(environment, variable => server.process.Environment.Add(variable.Name, variable.Value));
        await server.process.StartAsync();
        await server.Senders.EnrolAsync(rules);
        return server;
    }

    /// <summary>The whole managed heap after a full collection, so it counts the server's fixed part too.</summary>
    public async Task<double> LiveHeapBytesAsync()
    {
        var collect = new EventPipeProvider("Microsoft-Windows-DotNETRuntime", EventLevel.Informational, HeapCollect);
        using var session = new DiagnosticsClient(process.Id).StartEventPipeSession(collect, requestRundown: false);
        await Task.WhenAll(session.EventStream.CopyToAsync(Stream.Null), session.StopAsync(default));

        return await process.MetricAsync("dotnet_gc_last_collection_heap_size")
            - await process.MetricAsync("dotnet_gc_last_collection_heap_fragmentation_size");
    }

    public Task WaitUntilPackedAsync() =>
        Eventually.TrueAsync(async () => await MetricAsync("cardiomesh_store_packing_backlog") == 0, "all is packed");

    public Task<double> MetricAsync(string name) => process.MetricAsync(name);

    public async ValueTask DisposeAsync()
    {
        Senders.Dispose();
        await process.DisposeAsync();
        await postgres.DisposeAsync();
    }

    /// <summary>Linux gives a process's own time and that of its ended children, in hundredths of a second.</summary>
    private static double ProcessorTimeOf(int id) =>
        (File.ReadAllText($"/proc/{id}/stat").Split(") ")[1].Split(' ')[11..15].Sum(double.Parse) / 100)
        + File.ReadAllText($"/proc/{id}/task/{id}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Sum(child => ProcessorTimeOf(int.Parse(child, provider: null)));
}
