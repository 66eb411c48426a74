using System.Diagnostics;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using Grpc.Net.Client;
using static CardioMesh.EndToEnd.Tests.Studies.StudyTools;

namespace CardioMesh.EndToEnd.Tests.Studies;

/// <summary>Every test leaves the server running for the next.</summary>
[Collection<StudyServer>]
public sealed class RestartTests(ServerProcess server) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_streamed_test_gives_the_fit_of_its_file_and_survives_a_killed_server()
    {
        var file = RealData.PathOf("carts/cosmed-three-steps.xlsx");
        var visit = server.Visit("trial");

        var streamed = await JsonAsync(["stream", file, .. visit, "--analyze", "kinetics --onset 360,1080,1800"]);
        var local = await JsonAsync("kinetics", file, "--onset", "360,1080,1800");
        Assert.Equal(local.ToJsonString(), Assert.Single(streamed["results"].AsArray())["kinetics"].ToJsonString());

        await server.KillAsync();
        await server.StartAsync();

        await JsonAsync(["export", .. visit, "--out", folder.PathOf("back.csv")]);
        var (sent, exported) = (BreathsIn(file), BreathsIn(folder.PathOf("back.csv")));
        Assert.Equal(754, exported.Count);
        Assert.Equal(sent.Times, exported.Times);
        Assert.Equal(sent.Values, exported.Values);
        var stored = await JsonAsync(["results", "list", .. visit]);
        Assert.Equal(streamed["results"].ToJsonString(), stored["results"].ToJsonString());
    }

    [Fact]
    public async Task A_stream_rides_out_a_restart_and_is_finished_by_a_second_run_after_it_is_killed()
    {
        // At this speed the file takes 700 s, so the first run is still going when it is killed.
        var table = StepTest(breaths: 2800);
        string[] stream = ["stream", folder.Write("long.csv", table), .. server.Visit("restarts")];
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var client = new CardioMeshClient(channel);
        await client.EnsureStudyAsync("restarts", cancellationToken: Token);

        using var first = Process.Start(CommandLine.StartInfo([.. stream, "--speed", "10"]));
        try
        {
            await Eventually.TrueAsync(async () => await StoredAsync(client) > 0, "a batch is stored");
            await server.KillAsync();
            await server.StartAsync();
            var afterRestart = await StoredAsync(client);
            await Eventually.TrueAsync(async () => await StoredAsync(client) > afterRestart, "the stream has gone on");
        }
        finally
        {
            first.Kill();
            await first.WaitForExitAsync(Token);
        }

        var second = await JsonAsync(stream);

        Assert.Equal(2800, (int)second["batches"]);
        Assert.InRange((int)second["repeatedBatches"], 2, 2799);
        await JsonAsync(["export", .. server.Visit("restarts"), "--out", folder.PathOf("back.csv")]);
        Assert.Equal(table, await File.ReadAllTextAsync(folder.PathOf("back.csv"), Token));
    }

    private static Series BreathsIn(string path) => SignalFile.Read(path, new()).Signals.Require("vo2", Limits.Default);

    private static async Task<long> StoredAsync(CardioMeshClient client)
    {
        var recordings = await client.ListRecordingsAsync("studies/restarts/subjects/-", Token).ToListAsync(Token);
        return recordings.SelectMany(recording => recording.Sources).Sum(source => source.LastSequence);
    }
}
