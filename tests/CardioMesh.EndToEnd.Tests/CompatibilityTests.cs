using System.Formats.Tar;
using System.IO.Compression;
using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests;

/// <summary>What a release stored opens whole in this one. <c>tests/compatibility</c> has a sample of each.</summary>
public sealed class CompatibilityTests
{
    private static readonly string Folder = StoreSamples.Folder;

    public static TheoryData<string> Versions => [.. Directory.GetDirectories(Folder, "v*").Select(Path.GetFileName)];

    [Theory, MemberData(nameof(Versions))]
    public async Task A_sqlite_store_opens_whole(string version)
    {
        await using var server = new ServerProcess();
        await StoreSamples.UseSqliteAsync(server, version);

        await AssertWholeAsync(server, version);
    }

    [Theory, MemberData(nameof(Versions))]
    public async Task A_postgres_store_opens_whole(string version)
    {
        await using var postgres = new PostgresServer();
        await using var server = new ServerProcess();
        await StoreSamples.UsePostgresAsync(server, postgres, version);

        await AssertWholeAsync(server, version);
    }

    [Theory, MemberData(nameof(Versions))]
    public async Task A_model_file_predicts_what_it_did(string version)
    {
        using var folder = new TemporaryFolder();

        (await CommandLine.RunAsync(
            "vo2", "predict", Sample(version, "visit.csv"), "--mass", "70",
            "--model-file", Sample(version, "walk.vo2model"), "--out", folder.PathOf("now.csv"))).Succeeded();

        AssertPredicted(version, Values(folder.PathOf("now.csv"), "vo2_predicted"));
    }

    [Theory, InlineData("v2"), InlineData("v3")]
    public async Task An_archive_is_restored_whole(string version)
    {
        using var folder = new TemporaryFolder();
        await using var server = new ServerProcess();
        await using (var file = File.OpenRead(Sample(version, "archive.tar.gz")))
        await using (var packed = new GZipStream(file, CompressionMode.Decompress))
        {
            await TarFile.ExtractToDirectoryAsync(packed, folder.Root, false, TestContext.Current.CancellationToken);
        }

        (await CommandLine.RunAsync("archive", "restore", folder.Root, "--data", server.DataFolder)).Succeeded();

        await server.StartAsync();
        using var api = new Api(server.GrpcAddress);
        const string recording = "studies/finished/subjects/p1/recordings/visit";
        var stored = (await api.StoredBatchesAsync(recording)).SelectMany(batch => batch.Channels[0].Values);
        Assert.Equal(Values(Sample(version, "visit.csv"), "vo2"), stored);
        Assert.Equal(25, Assert.Single(await api.CurrentResultsAsync(recording)).Kinetics.Phases[0].Tau.Value, 1.5);
    }

    [Fact]
    public async Task A_model_file_with_a_personal_level_and_backward_lags_predicts_what_it_did()
    {
        using var folder = new TemporaryFolder();
        string Kept(string name) => Path.Combine(Folder, "model-2", name);

        (await CommandLine.RunAsync(
            "vo2", "predict", Kept("ride.csv"), "--mass", "70",
            "--model-file", Kept("ride.vo2model"), "--out", folder.PathOf("now.csv"))).Succeeded();

        Assert.Equal(
            Values(Kept("predicted.csv"), "vo2_predicted"),
            Values(folder.PathOf("now.csv"), "vo2_predicted"),
            (then, now) => Math.Abs(then - now) < 1e-6);
    }

    [Theory, InlineData(1, 8, 432), InlineData(2, 12, 1227)]
    public async Task An_archive_for_a_paper_still_gives_its_numbers(int version, int results, int numbers)
    {
        var printed = await CommandLine.RunAsync("reproduce", Path.Combine(Folder, $"paper-{version}.zip"), "--json");

        var summary = PaperSummary.Parser.ParseJson(printed.Succeeded());
        Assert.Equal((results, numbers), (summary.RecomputedCount, summary.NumberCount));
        Assert.Empty(summary.Differences);
    }

    private static async Task AssertWholeAsync(ServerProcess server, string version)
    {
        server.Environment["CARDIOMESH_Access__AdministratorKey"] = LocalCluster.AdministratorKey;
        await server.StartAsync();
        using var api = new Api(server.GrpcAddress, LocalCluster.AdministratorKey);
        const string subject = "studies/trial/subjects/p1";

        var stored = await api.Subjects.GetSubjectAsync(new() { Name = subject }, Api.Call);
        Assert.Equal(("north", 70), (stored.Site, stored.Attributes.Mass));
        Assert.Equal(Values(Sample(version, "visit.csv"), "vo2"), await ValuesAsync("closed", "vo2"));
        var result = Assert.Single(await api.SettledResultsAsync($"{subject}/recordings/closed"));
        Assert.Equal(ResultState.Current, result.State);
        var made = (await api.Corrections.ListCorrectionsAsync(new() { Parent = subject }, Api.Call)).Corrections;
        Assert.Equal(version == "v1" ? (0, null) : (2, "local"), (made.Count, result.Approval?.Reviewer));
        Assert.Equal(25, result.Kinetics.Phases[0].Tau.Value, tolerance: 1.5);
        Assert.Equal("administrator", Assert.Single((await api.Access.ListApiKeysAsync(new(), Api.Call)).ApiKeys).Role);

        // The live rule goes on from its stored state, with the stored model.
        var live = await new CardioMeshClient(api.Channel).CloseAndWaitAsync($"{subject}/recordings/open");
        Assert.Equal(Result.OutcomeOneofCase.Live, Assert.Single(live).OutcomeCase);
        AssertPredicted(version, await ValuesAsync("open", "vo2_predicted"));

        // And what it stored follows a correction.
        await api.CorrectAsync(
            $"{subject}/recordings/closed", new() { ClockOffset = new() { Source = "file", Seconds = 3 } });
        var redone = Assert.Single(await api.CurrentResultsAsync($"{subject}/recordings/closed"));
        Assert.Equal(result.Name, redone.Supersedes);
        Assert.Equal(13, redone.Kinetics.Phases[0].Delay.Value, tolerance: 1.5);

        async Task<List<double>> ValuesAsync(string recording, string channel) =>
        [
            .. (await api.StoredBatchesAsync($"{subject}/recordings/{recording}"))
                .SelectMany(batch => batch.Channels)
                .Where(signal => signal.Name == channel)
                .SelectMany(signal => signal.Values),
        ];
    }

    private static void AssertPredicted(string version, IEnumerable<double> actual) =>
        Assert.Equal(
            Values(Sample(version, "predicted.csv"), "vo2_predicted"),
            actual,
            (then, now) => Math.Abs(then - now) < 1e-6);

    private static string Sample(string version, string name) => Path.Combine(Folder, version, name);

    private static List<double> Values(string path, string channel) =>
        [.. SignalFile.Read(path, new ReadOptions()).Signals.Channels.Single(signal => signal.Name == channel).Values];
}
