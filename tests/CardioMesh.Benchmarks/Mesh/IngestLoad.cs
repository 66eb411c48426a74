using System.Diagnostics;
using System.Net;
using CardioMesh.Analyses.Kinetics;
using CardioMesh.V1;
using Grpc.Net.Client;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>Ingest beside a gRPC echo, with sender, server and store on one machine.</summary>
internal abstract class IngestLoad(bool onPostgres) : IMeasurement
{
    private const int Rounds = 3;
    private const int BatchesUntilPackingIsSteady = 320;

    private static readonly TimeSpan Stretch = TimeSpan.FromSeconds(10);

    public string Name => $"ingest-load-{(onPostgres ? "postgres" : "sqlite")}";

    public async Task RunAsync()
    {
        double rate;
        await using (var server = await LoadedServer.StartAsync(onPostgres))
        {
            // While the store is as small as a traced one will be.
            rate = await server.Senders.SaturateAsync(Stretch / 2);
            while (server.Senders.BatchesEach < BatchesUntilPackingIsSteady)
            {
                Console.WriteLine($"filling the store: {await server.Senders.SaturateAsync(Stretch):N0} batches/s");
            }

            await CompareWithEchoAsync(server);
            var pacing = server.Senders.PaceAsync(Stretch);
            var fits = await Task.WhenAll(
                Enumerable.Range(0, 4).Select(seed => FitUntilAsync(server.Senders.Channel, pacing, seed)));
            Console.WriteLine(
                $"beside {fits.Sum() / Stretch.TotalSeconds:N0} kinetics fits/s in the same process: "
                + $"p99 {(await pacing).P99:F1} ms");
        }

        foreach (var share in new[] { "1", "0.01" })
        {
            Console.WriteLine(
                $"tracing {share} of the batches: {await TracedRateAsync(share) / rate:P0} of the untraced rate");
        }
    }

    /// <summary>In alternating rounds, because a shared machine's speed drifts.</summary>
    private static async Task CompareWithEchoAsync(LoadedServer server)
    {
        using var echo = await LoadedEcho.StartAsync();
        var rounds = new List<(double Rate, double Share, double Factor)>();
        for (var round = 1; round <= Rounds; round++)
        {
            // Otherwise the packing that the server still owes would slow the echo.
            await server.WaitUntilPackedAsync();
            var (echoRate, echoLatency) = await LoadAsync(echo.Senders, () => Task.CompletedTask);
            var (rate, latency) = await LoadAsync(server.Senders, server.WaitUntilPackedAsync);
            rounds.Add((rate, rate / echoRate, latency / echoLatency));
            Console.WriteLine(
                $"round {round}: {rate:N0} batches/s against the echo's {echoRate:N0}; "
                + $"p99 {latency:F1} ms against {echoLatency:F1}");
        }

        Console.WriteLine($"saturated: {rounds.Select(round => round.Share).Median():P1} of the echo's rate");
        Console.WriteLine($"at 10,000 a second: {rounds.Select(round => round.Factor).Median():F1} times its p99");

        // The time to finish the packing that a saturated stretch has called for counts against its rate.
        static async Task<(double, double)> LoadAsync(Senders senders, Func<Task> finish)
        {
            var clock = Stopwatch.StartNew();
            var count = await senders.SaturateAsync(Stretch) * clock.Elapsed.TotalSeconds;
            await finish();
            return (count / clock.Elapsed.TotalSeconds, (await senders.PaceAsync(Stretch)).P99);
        }
    }

    private static async Task<int> FitUntilAsync(GrpcChannel channel, Task done, int seed)
    {
        var (random, scenario, count) = (new Random(seed), new StepTestScenario(), 0);
        for (; !done.IsCompleted; count++)
        {
            // A new test each time, so that the cache answers none.
            var visit = scenario.Simulate(random);
            await new KineticsService.KineticsServiceClient(channel)
                .FitKineticsAsync(new() { Signals = visit.Signals, Options = visit.Rules[0].Analysis.Kinetics });
        }

        return count;
    }

    private static async Task DiscardAsync(HttpListener collector)
    {
        while (collector.IsListening)
        {
            var exchange = await collector.GetContextAsync();
            await exchange.Request.InputStream.CopyToAsync(Stream.Null);
            exchange.Response.Close();
        }
    }

    private async Task<double> TracedRateAsync(string share)
    {
        var address = $"http://127.0.0.1:{FreePort.Next()}/";
        using var collector = new HttpListener { Prefixes = { address } };
        collector.Start();
        _ = DiscardAsync(collector);
        await using var server = await LoadedServer.StartAsync(
            onPostgres,
            ("OTEL_EXPORTER_OTLP_ENDPOINT", address),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_TRACES_SAMPLER", "parentbased_traceidratio"),
            ("OTEL_TRACES_SAMPLER_ARG", share));
        return await server.Senders.SaturateAsync(Stretch / 2);
    }
}

internal sealed class SqliteLoad() : IngestLoad(onPostgres: false);

internal sealed class PostgresLoad() : IngestLoad(onPostgres: true);
