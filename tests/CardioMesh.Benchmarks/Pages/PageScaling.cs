using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.Benchmarks.Pages;

/// <summary>How much longer the console's pages take for a large study or a long recording, on a real server.</summary>
internal sealed class PageScaling : IMeasurement
{
    private const int Rounds = 41;

    public string Name => "console-pages";

    public async Task RunAsync()
    {
        await using var server = new ServerProcess();
        await server.StartAsync();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        using var http = new HttpClient { BaseAddress = server.HttpAddress };
        var client = new CardioMeshClient(channel);

        var (few, many) = (await StudyAsync(client, 100), await StudyAsync(client, 10_000));
        await CompareAsync(http, "Study, 10,000 against 100 subjects", few, many);
        await CompareAsync(http, "The same, those needing a look", $"{few}?show=Troubled", $"{many}?show=Troubled");
        await CompareAsync(http, "Their visit grids", $"{few}/visits", $"{many}/visits");

        var minutes = await PressureWave.StreamAsync(client, 600);
        var day = await PressureWave.StreamAsync(client, 86_400);
        await CompareAsync(http, "Recording at 100 Hz, a day against ten minutes", minutes, day);
        await CompareAsync(http, "An hour of that day against ten minutes", minutes, $"{day}?from=40000&to=43600");
        await CompareAsync(http, "Half an hour of that day against ten minutes", minutes, $"{day}?from=40000&to=41800");
    }

    /// <summary>
    /// Subjects at ten sites, each with a batch in an open recording, and a closed one that has a result. One in a
    /// hundred has a clock jump.
    /// </summary>
    private static async Task<string> StudyAsync(CardioMeshClient client, int subjects)
    {
        StudyVisit[] visits = [new() { Id = "first", Protocol = "pressure" }, new() { Id = "visit" }];
        var study = await client.EnsureStudyAsync($"of-{subjects}", new() { Visits = { visits } });
        await using var session = client.OpenSession();
        var atOnce = new ParallelOptions { MaxDegreeOfParallelism = 64 };
        await Parallel.ForAsync(0, subjects, atOnce, async (number, token) =>
        {
            var subject = await client.Subjects.CreateSubjectAsync(
                new()
                {
                    Parent = study.Name,
                    SubjectId = $"p{number:00000}",
                    Subject = new() { Site = $"site{number % 10}" },
                },
                cancellationToken: token);
            var recording = await client.Recordings.CreateRecordingAsync(
                new() { Parent = subject.Name, RecordingId = "visit" }, cancellationToken: token);
            var signal = new Signal { Name = "hr", Times = { 1, number % 100 == 0 ? 0 : 2 }, Values = { 60, 61 } };
            var writer = await session.ReplayAsync(recording.Name, "watch", token);
            await writer.WriteAsync(new Batch { Channels = { signal } }, token);
            await writer.FlushAsync(token);
            var first = await client.EnsureRecordingAsync(subject.Name, "first", cancellationToken: token);
            await client.CloseAndWaitAsync(first.Name, token);
        });
        return study.Name;
    }

    /// <summary>
    /// Only the small page is fetched beforehand, so that the large one's first view shows any work put off.
    /// </summary>
    private static async Task CompareAsync(HttpClient http, string title, string small, string large)
    {
        for (var round = 0; round < 2 * Rounds; round++)
        {
            await TimeAsync(http, small);
        }

        var times = new List<(double Small, double Large)>();
        for (var round = 0; round < Rounds; round++)
        {
            times.Add((await TimeAsync(http, small), await TimeAsync(http, large)));
        }

        var (quick, slow) = (Median(times.Select(pair => pair.Small)), Median(times.Select(pair => pair.Large)));
        Console.WriteLine(
            $"{title}: {slow / quick:0.0} times ({slow:0.0} and {quick:0.0} ms; first view {times[0].Large:0.0} ms)");

        static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
    }

    private static async Task<double> TimeAsync(HttpClient http, string path)
    {
        var started = Stopwatch.GetTimestamp();
        await http.GetByteArrayAsync(path);
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
