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

        // Only three looks, because each stops the server for a full collection.
        var looks = Task.WhenAll(HeapAtAsync(Duration / 20), HeapAtAsync(Duration / 2), HeapAtAsync(Duration * 0.99));
        var latencies = await server.Senders.PaceAsync(Duration);

        await looks;
        Console.WriteLine(
            $"p99 {latencies.P99:F1} ms, {latencies.P99 / echoLatency:F1} times the echo's {echoLatency:F1} ms");
        Console.WriteLine(
            $"p99 in each minute: {string.Join(", ", latencies.ByMinute().Select(minute => $"{minute.P99:F0}"))} ms");

        async Task HeapAtAsync(TimeSpan time)
        {
            await Task.Delay(time);
            var kibibytes = await server.LiveHeapBytesAsync() / 1024 / Senders.Subjects;
            Console.WriteLine($"after {time.TotalMinutes:F1} minutes: {kibibytes:F1} KiB of heap a subject");
        }
    }
}

internal sealed class SqliteHeap() : IngestHeap(onPostgres: false);

internal sealed class PostgresHeap() : IngestHeap(onPostgres: true);
