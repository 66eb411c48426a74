using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Spectral;

/// <summary>What each day of one long simulated recording costs a server whose heap is capped.</summary>
internal sealed class LongWear : IMeasurement
{
    private const int Days = 90;
    private const int Day = SimulatedDay.Seconds;
    private const int BatchSeconds = 3600;
    private const int HeapMebibytes = 512;

    /// <summary>Of another recording, so that day 3 does not pay for compiling the server's code.</summary>
    private const int WarmUpDays = 40;

    private const int RedoneDay = 45;

    public string Name => "long-wear";

    public async Task RunAsync()
    {
        await using var server = new ServerProcess();
        server.Environment["DOTNET_GCHeapHardLimit"] = $"{HeapMebibytes << 20:X}";
        await server.StartAsync();
        using var process = Process.GetProcessById(server.Id);
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress, new() { MaxReceiveMessageSize = null });
        var client = new CardioMeshClient(channel);
        var rule =
            new Rule { Id = "days", Trigger = Trigger.DayEnded, Analysis = new() { Daily = new() { Mass = 75 } } };
        var study = await client.EnsureStudyAsync("wear", new() { Plan = new() { Rules = { rule } } });

        await WearAsync("warm", WarmUpDays, firstSeed: 1000);
        var (recording, costs) = await WearAsync("long", Days, firstSeed: 0);
        Console.WriteLine($"{Days} simulated days of six channels at 1 Hz, in a heap of {HeapMebibytes} MiB");
        await ReportResultsAsync();
        Compare("Day 3 and day 90", costs[2..3], costs[^1..]);
        Compare("Medians of days 2-6 and 86-90", costs[1..6], costs[^5..]);

        var noon = (RedoneDay - 0.5) * Day;
        var redo = await CostAsync(recording, () => new CorrectionService.CorrectionServiceClient(channel)
            .CreateCorrectionAsync(new()
            {
                Parent = recording,
                Correction = new() { After = new() { Excluded = new() { From = noon, To = noon + 3600 } } },
            }).ResponseAsync);
        Console.WriteLine(
            $"Excluding an hour of day {RedoneDay}, which renews {Days - RedoneDay + 1} results: {redo:F2} s");
        await ReportResultsAsync();

        var atClose = new Rule(rule) { Id = "whole", Trigger = Trigger.RecordingClosed };
        await client.Recordings.SetRecordingRuleAsync(new() { Name = recording, Rule = atClose });
        var close = await CostAsync(
            recording, () => client.Recordings.CloseRecordingAsync(new() { Name = recording }).ResponseAsync);
        Console.WriteLine($"A further rule at the close, which reads every day: {close:F1} s");
        await ReportResultsAsync();

        async Task<(string Recording, List<DayCost> Costs)> WearAsync(string subjectId, int days, int firstSeed)
        {
            var subject = await client.EnsureSubjectAsync(study.Name, subjectId, new());
            var name = (await client.EnsureRecordingAsync(subject.Name, "wear", new())).Name;
            await using var session = client.OpenSession();
            var writer = await session.ReplayAsync(name, "shirt");
            var (batches, all) = (BatchesOf(day: 0, firstSeed), new List<DayCost>());
            await SendAsync(batches[..1]);
            for (var day = 1; day <= days; day++)
            {
                // The next day's first batch is what ends this one.
                var storing = await CostAsync(name, () => SendAsync(batches[1..]));
                batches = BatchesOf(day, firstSeed + day);
                all.Add(new(storing, await CostAsync(name, () => SendAsync(batches[..1]))));
            }

            return (name, all);

            async Task SendAsync(Batch[] some)
            {
                foreach (var batch in some)
                {
                    await writer.WriteAsync(batch);
                }

                await writer.FlushAsync();
            }
        }

        // The server's processor time, from the act until no analysis is pending and its background work is over.
        async Task<double> CostAsync(string name, Func<Task> act)
        {
            var before = ProcessorSeconds();
            await act();
            double last;
            do
            {
                last = ProcessorSeconds();
                await Task.Delay(250);
            }
            while (ProcessorSeconds() - last > 0.025
                || (await client.Recordings.GetRecordingAsync(new() { Name = name })).PendingAnalyses > 0);

            return ProcessorSeconds() - before;
        }

        double ProcessorSeconds()
        {
            process.Refresh();
            return process.TotalProcessorTime.TotalSeconds;
        }

        async Task ReportResultsAsync()
        {
            var current = await client.ListResultsAsync(recording).Where(result => result.IsCurrent()).ToListAsync();
            var last = current[^1].Daily;
            Console.WriteLine(
                $"  {current.Count} current results, {current.Count(result => result.Failure is not null)} failed. "
                + $"The last has {last?.Days.Count} days, {last?.WindowCount} windows and MNG {last?.Mng.Value:F4}.");
        }
    }

    private static void Compare(string title, List<DayCost> early, List<DayCost> late)
    {
        Console.WriteLine($"{title}, in the server's processor time:");
        Line("the result", cost => cost.Result);
        Line("with storing the day", cost => cost.Storing + cost.Result);

        void Line(string what, Func<DayCost, double> seconds)
        {
            var (first, second) = (early.Select(seconds).Median(), late.Select(seconds).Median());
            Console.WriteLine($"  {what}: {first:F2} s and {second:F2} s, {second / first:F2} times");
        }
    }

    private static Batch[] BatchesOf(int day, int seed)
    {
        var (acceleration, vo2) = SimulatedDay.Of(seed, tau: 35, noise: 50);
        (string Name, Func<int, double> At)[] channels =
        [
            ("acc", second => Math.Round(acceleration[second], 3)),
            ("vo2", second => Math.Round(vo2[second])),
            ("cadence", second => acceleration[second] > 0.05 ? Math.Round(80 + 100 * acceleration[second]) : 0),
            ("hr", second => Math.Round(55 + vo2[second] / 25)),
            ("ve", second => Math.Round(vo2[second] / 35, 1)),
            ("bf", second => Math.Round(10 + vo2[second] / 100)),
        ];
        return
        [
            .. from seconds in Enumerable.Range(0, Day).Chunk(BatchSeconds)
               select new Batch
               {
                   Channels =
                   {
                       channels.Select(channel => new Signal
                       {
                           Name = channel.Name,
                           Regular = new() { Start = day * Day + seconds[0], Rate = 1 },
                           Values = { seconds.Select(channel.At) },
                       }),
                   },
               },
        ];
    }

    /// <summary>Seconds of processor time.</summary>
    private sealed record DayCost(double Storing, double Result);
}
