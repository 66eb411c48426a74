using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Server;
using CardioMesh.Server.Demo;
using CardioMesh.Transfer;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli;

internal sealed class DemoCommand : LeafCommand
{
    private readonly Option<bool> exit = new("--exit") { Description = "End once the results are printed." };
    private readonly NumberOption grpcPort = PortOption("--grpc-port");
    private readonly NumberOption httpPort = PortOption("--http-port");
    private readonly JsonOption json = new();

    public DemoCommand()
        : base(
            "demo",
            "Run a simulated multi-site study through a temporary server.",
            example: "demo --exit")
    {
        AddOptions(exit, grpcPort, httpPort, json);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var folder = Directory.CreateTempSubdirectory("cardiomesh-demo-");
        try
        {
            var settings = Settings.Read<ServerSettings>() with
            {
                DataFolder = folder.FullName,
                GrpcPort = (int)(parsed.GetValue(grpcPort) ?? 0),
                HttpPort = (int)(parsed.GetValue(httpPort) ?? 0),
                Quiet = true,

                // Simulated subjects must never reach a real study's store or cluster that the variables name.
                Role = null,
                Store = new(),
                Cluster = new(),
            };
            await using var server =
                await RunningServer.StartAsync(settings, AnalysisCatalog.Default, cancellationToken);
            using var channel = ServerOption.Connect(server.GrpcAddress);
            var client = new CardioMeshClient(channel, new() { ConnectTimeout = TimeSpan.FromMinutes(1) });
            var summary = await SimulateAsync(client, cancellationToken);
            if (KeepsServing(parsed))
            {
                await new StudyInProgress(client, cancellationToken).RunAsync(summary);
            }

            json.Print(parsed, summary, Print);
            if (KeepsServing(parsed))
            {
                await ServeAsync(server, client, cancellationToken);
            }

            return summary.Results.Any(result => result.Failure is not null) ? Failure.BadData : 0;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // A script that names no port could not find the server, and would only hang.
    private bool KeepsServing(ParseResult parsed) =>
        !parsed.GetValue(exit)
        && (!System.Console.IsInputRedirected || (parsed.GetValue(grpcPort) ?? parsed.GetValue(httpPort)) is not null);

    private static Task<DemoSummary> SimulateAsync(CardioMeshClient client, CancellationToken cancellationToken)
    {
        Terminal.Note($"Streaming simulated visits from {SimulatedStudy.Sites.Count} sites at once.");
        var scenarios = AnalysisCatalog.Default.All.Select(analysis => analysis.Simulator).OfType<IDemoScenario>();
        return new SimulatedStudy(client, [.. scenarios]).RunAsync(cancellationToken);
    }

    private static async Task ServeAsync(
        RunningServer server, CardioMeshClient client, CancellationToken cancellationToken)
    {
        Terminal.Note($"Open the console at {server.HttpAddress}studies/{SimulatedStudy.Id}/visits. Ctrl+C ends it.");
        Terminal.Note($"Or try: cardiomesh results list --server {server.GrpcAddress} --study {SimulatedStudy.Id}");
        try
        {
            await new LiveVisits(client).RunAsync(cancellationToken);
        }
        catch (Exception end) when (end is OperationCanceledException or RpcException or BatchRefusedException)
        {
            // A visitor may close their recordings, or create a key that they lack. The demo goes on without them.
            Terminal.Note(
                cancellationToken.IsCancellationRequested
                    ? ""
                    : $"The live visits have ended. {Failure.Of(end).Message}");
        }

        await server.WaitForShutdownAsync(cancellationToken);
    }

    private static void Print(DemoSummary summary)
    {
        foreach (var visits in summary.Comparisons.GroupBy(comparison => Scope.Of(comparison.Recording).Recording))
        {
            Terminal.Line($"{visits.Key}: {visits.First().Quantity}");
            Terminal.Table(["site", "subject", "true", "fitted", "95% interval"], visits.Select(Row));
        }

        foreach (var warning in summary.Warnings)
        {
            Terminal.Line(warning);
        }
    }

    private static string[] Row(DemoComparison visit) =>
    [
        visit.Site,
        Scope.Of(visit.Recording).Subject!,
        $"{visit.Truth:G4}",
        $"{visit.Fitted?.Value:G4}",
        visit.Fitted is { HasLow: true, HasHigh: true } fitted ? $"{fitted.Low:G4} to {fitted.High:G4}" : "",
    ];

    private static NumberOption PortOption(string name) => new(name, "N", min: 0, max: ushort.MaxValue)
    {
        Description = "The port to go on serving at. Default: a free one.",
    };
}
