namespace CardioMesh.Benchmarks.Mesh;

/// <summary>Ten minutes of 10,000 subjects at one batch a second.</summary>
internal abstract class IngestHeap(bool onPostgres) : IMeasurement
{
    private static readonly TimeSpan Duration = TimeSpan.FromMinutes(10);

    public string Name => $"ingest-heap-{(onPostgres ? "postgres" : "sqlite")}";

    public async Task RunAsync()
    {
        using var echo = await LoadedEcho.StartAsync();
        var echoLatency = (await echo.Senders.PaceAsync(TimeSpan.FromSeconds(20))).P99;
        await using var server = await LoadedServer.StartAsync(onPostgres);

        // The heap is read between two stretches, because each look stops the server for a full collection.
        var minutes = new List<Latencies>();
        await PrintHeapAsync();
        for (var stretch = 0; stretch < 2; stretch++)
        {
            minutes.AddRange((await server.Senders.PaceAsync(Duration / 2)).ByMinute());
            await PrintHeapAsync();
        }

        var latency = Latencies.Of(minutes).P99;
        Console.WriteLine($"p99 {latency:F1} ms, {latency / echoLatency:F1} times the echo's {echoLatency:F1} ms");
        Console.WriteLine($"p99 in each minute: {string.Join(", ", minutes.Select(minute => $"{minute.P99:F0}"))} ms");

        async Task PrintHeapAsync()
        {
            var kibibytes = await server.LiveHeapBytesAsync() / 1024 / Senders.Subjects;
            Console.WriteLine($"after {minutes.Count} minutes: {kibibytes:F1} KiB of heap a subject");
        }
    }
}

internal sealed class SqliteHeap() : IngestHeap(onPostgres: false);

internal sealed class PostgresHeap() : IngestHeap(onPostgres: true);
