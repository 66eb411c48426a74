using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.Benchmarks.Pages;

/// <summary>From posting an exclusion to having the new fit's page, against the analysis and a page alone.</summary>
internal sealed class ReviewRefit : IMeasurement
{
    private const int WarmUp = 60, Rounds = 41;
    private const string Recording = "studies/refit/subjects/c1/recordings/visit-6";

    public string Name => "review-refit";

    public async Task RunAsync()
    {
        await using var server = new ServerProcess();
        await server.StartAsync();
        string[] at = ["--server", server.Url, "--study", "refit"];
        (await CommandLine.RunAsync(["studies", "create", .. at, "--visit", "visit-6=step"])).Succeeded();
        (await CommandLine.RunAsync(["import", RealData.PathOf("cyclists/c1"), .. at])).Succeeded();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var client = new CardioMeshClient(channel);
        var result = (await client.WaitForResultsAsync(Recording))[0];
        var input = await client.Results.GetResultInputAsync(new() { Name = result.Name });
        using var http = ConsoleForms.ClientOf(server.HttpAddress);

        var times = new List<(double Analysis, double Page, double Refit)>();
        for (var round = 0; round < WarmUp + Rounds; round++)
        {
            // Each span is new, so that no answer comes from the cache.
            var (from, options) = (230 + round / 100.0, input.Analysis.Kinetics.Clone());
            options.Exclude.Add(new TimeInterval { From = from, To = 261 });
            times.Add((
                await TimeAsync(() => new KineticsService.KineticsServiceClient(channel)
                    .FitKineticsAsync(new() { Signals = input.Signals, Options = options }).ResponseAsync),
                await TimeAsync(() => http.GetStringAsync($"{Recording}/review")),
                await TimeAsync(() => MarkAsync("exclude", from))));
            await MarkAsync("include", from);
        }

        var (analysis, page, refit) = (Median(one => one.Analysis), Median(one => one.Page), Median(one => one.Refit));
        Console.WriteLine(
            $"a refit: {refit:0.0} ms; the analysis alone: {analysis:0.0} ms; the page alone: {page:0.0} ms; "
            + $"{refit / (analysis + page):0.00} times their sum");

        double Median(Func<(double Analysis, double Page, double Refit), double> of) =>
            times.Skip(WarmUp).Select(of).Order().ElementAt(Rounds / 2);

        async Task MarkAsync(string act, double from)
        {
            using var response =
                await http.SubmitAsync($"{Recording}/review", [$"act={act}", $"start={from}", "end=260"]);
            var page = await response.Content.ReadAsStringAsync();
            if (!page.Contains("state needsreview") || page.Contains("Put back") != (act is "exclude"))
            {
                throw new InvalidOperationException("The page does not show the new fit.");
            }
        }
    }

    private static async Task<double> TimeAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
