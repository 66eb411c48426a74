namespace CardioMesh.Benchmarks.Mesh;

/// <summary>Ten minutes of 10,000 subjects at one batch a second.</summary>
internal abstract class IngestHeap(bool onPostgres) : IMeasurement
{
    public string Name => $"ingest-heap-{(onPostgres ? "postgres" : "sqlite")}";

    public async Task RunAsync()
    {
        var (_, echoLatency) = await EchoServer.MeasureAsync(TimeSpan.FromSeconds(10));
        await using var server = await LoadedServer.StartAsync(onPostgres);
        var pacing = server.Senders.PaceAsync(TimeSpan.FromMinutes(10));
        for (var minute = 1; minute <= 10; minute++)
        {
            // The heap is a sawtooth, so each minute gives its floor and its peak.
            var samples = new List<double>();
            for (var sample = 0; sample < 12; sample++)
            {
                await Task.WhenAny(pacing, Task.Delay(TimeSpan.FromSeconds(5)));
                samples.Add(await server.HeapKibibytesPerSubjectAsync());
            }

            Console.WriteLine($"minute {minute}: {samples.Min():F1} to {samples.Max():F1} KiB of heap a subject");
        }

        var latency = await pacing;
        Console.WriteLine($"over the ten minutes: p99 {latency:F1} ms, {latency / echoLatency:F1} times the echo's");
    }
}

internal sealed class SqliteHeap() : IngestHeap(onPostgres: false);

internal sealed class PostgresHeap() : IngestHeap(onPostgres: true);
