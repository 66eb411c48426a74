using System.Diagnostics;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>
/// 10,000 subjects at one batch a second, with live prediction and a watcher, and then without either.
/// </summary>
internal abstract class LiveLoad(bool onPostgres) : IMeasurement
{
    private static readonly Rule Prediction =
        new() { Id = "vo2", Trigger = Trigger.Live, Analysis = new() { Prediction = new() } };

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan Duration = TimeSpan.FromMinutes(
        int.TryParse(Environment.GetEnvironmentVariable("CARDIOMESH_TEST_MINUTES"), out var minutes) ? minutes : 10);

    public string Name => $"live-load-{(onPostgres ? "postgres" : "sqlite")}";

    public async Task RunAsync()
    {
        var (live, plain) = (await CoresAsync(Prediction), await CoresAsync());
        Console.WriteLine($"processor time: {live:F2} cores against {plain:F2}, which is {live / plain:F2} times");
        using var echo = await LoadedEcho.StartAsync();
        Console.WriteLine($"the echo's p99: {(await echo.Senders.PaceAsync(WarmUp)).P99:F1} ms");
    }

    private async Task<double> CoresAsync(params Rule[] rules)
    {
        await using var server = await LoadedServer.EnrolledAsync(onPostgres, rules);
        var delays = new PredictionDelays();
        server.Senders.Acknowledged = delays.Acknowledged;
        using var stop = new CancellationTokenSource();
        var watching = delays.WatchAsync(server.Senders, stop.Token);
        await server.Senders.PaceAsync(WarmUp);

        var (clock, before) = (Stopwatch.StartNew(), server.ProcessorTime);
        delays.Start();
        var pacing = server.Senders.PaceAsync(Duration);
        await Task.Delay(Duration / 2);
        var halfway = await KibibytesEachAsync();
        var acknowledgements = await pacing;
        var cores = (server.ProcessorTime - before) / clock.Elapsed.TotalSeconds;
        Console.WriteLine(
            $"{rules.Length} live rules: sent in {clock.Elapsed.TotalSeconds:F0} s, acknowledged with a p99 of "
            + $"{acknowledgements.P99:F0} ms; in each minute, "
            + string.Join(", ", acknowledgements.ByMinute().Select(minute => $"{minute.P99:F0}")));
        Console.WriteLine(
            $"{await server.MetricAsync("cardiomesh_store_packing_backlog")} recordings await packing; "
            + $"heap a subject: {halfway:F0} KiB halfway, {await KibibytesEachAsync():F0} KiB at the end");
        await stop.CancelAsync();
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (rules.Length > 0)
        {
            delays.Print();
        }

        return cores;

        async Task<double> KibibytesEachAsync() => await server.LiveHeapBytesAsync() / 1024 / Senders.Subjects;
    }

    /// <summary>From each sample's acknowledgement to its prediction at the watcher.</summary>
    private sealed class PredictionDelays
    {
        private readonly float[,] acknowledged =
            new float[Senders.Subjects, (int)(WarmUp + Duration).TotalSeconds + 10];
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private readonly List<(TimeSpan, double)> delays = [];
        private TimeSpan start = TimeSpan.MaxValue;

        public void Start() => start = clock.Elapsed;

        public void Acknowledged(int subject, long time) => acknowledged[subject, time] = clock.ElapsedMilliseconds;

        public async Task WatchAsync(Senders senders, CancellationToken stop)
        {
            using var watch = new WatchService.WatchServiceClient(senders.Channel)
                .Watch(new() { Parent = "studies/load" }, cancellationToken: stop);
            await foreach (var arrival in watch.ResponseStream.ReadAllAsync(stop))
            {
                var (subject, predicted) = (Senders.NumberOf(arrival.Recording), arrival.Derived?.Channels[0]);
                for (var i = 0; i < predicted?.Values.Count && clock.Elapsed > start; i++)
                {
                    var sampled = acknowledged[subject, (int)predicted.TimeAt(i)];
                    delays.Add((clock.Elapsed - start, clock.ElapsedMilliseconds - sampled));
                }
            }
        }

        public void Print()
        {
            var all = new Latencies(delays);
            Console.WriteLine(
                $"{delays.Count / Duration.TotalSeconds / Senders.Subjects:P1} as many predictions as seconds; "
                + $"delay: median {all.Median / 1000:F1} s, p99 {all.P99 / 1000:F1} s; in each minute, p99 "
                + string.Join(", ", all.ByMinute().Select(minute => $"{minute.P99 / 1000:F1}")));
        }
    }
}

internal sealed class SqliteLiveLoad() : LiveLoad(onPostgres: false);

internal sealed class PostgresLiveLoad() : LiveLoad(onPostgres: true);
