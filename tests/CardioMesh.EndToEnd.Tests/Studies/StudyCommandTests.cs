using static CardioMesh.EndToEnd.Tests.Studies.StudyTools;

namespace CardioMesh.EndToEnd.Tests.Studies;

[Collection<StudyServer>]
public sealed class StudyCommandTests(ServerProcess server) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_client_in_node_that_has_only_the_protos_streams_and_gets_a_fit()
    {
        var node = ChildProcess.Require("node");
        Assert.SkipUnless(
            Directory.Exists(Repository.PathOf("examples/node/node_modules")), "Run npm ci in examples/node first.");

        var run = await ChildProcess.RunAsync(
            ChildProcess.StartInfo(node, Repository.PathOf("examples/node/stream.mjs"), server.GrpcAddress.Authority));

        Assert.Matches(@"^tau = 2[456]\.\d s ", run.Succeeded());
    }

    [Fact]
    public async Task A_changed_or_shortened_file_is_refused_and_adds_nothing()
    {
        var visit = server.Visit("changed");
        await JsonAsync(["stream", folder.Write("a.csv", StepTest(20)), .. visit, "--keep-open"]);

        foreach (var other in new[] { StepTest(40).Replace("\n50,", "\n50,1"), StepTest(10) })
        {
            var run = await CommandLine.RunAsync(["stream", folder.Write("b.csv", other), .. visit]);
            Assert.Equal(1, run.ExitCode);
            Assert.Contains("already holds other data", run.Error);
        }

        var recording = (await JsonAsync(["recordings", "list", .. visit]))["recordings"][0];
        Assert.Equal(("20", null), ((string)recording["sources"][0]["lastSequence"], recording["closeTime"]));
    }

    [Fact]
    public async Task A_failed_analysis_gives_exit_1_and_does_not_spoil_a_corrected_run()
    {
        string[] stream = ["stream", folder.Write("a.csv", StepTest()), .. server.Visit("failing"), "--analyze"];

        var wrong = await CommandLine.RunAsync([.. stream, "kinetics --onset 120 --channel hr"]);
        var corrected = await JsonAsync([.. stream, "kinetics --onset 120"]);

        Assert.Equal(1, wrong.ExitCode);
        Assert.Contains("no samples of 'hr'", wrong.Error);
        var result = Assert.Single(corrected["results"].AsArray());
        Assert.Equal(25, (double)result["kinetics"]["phases"][0]["tau"]["value"], tolerance: 1.5);
    }

    [Fact]
    public async Task A_planned_study_with_two_sources_is_exported_as_a_cohort_folder()
    {
        string[] study = ["--server", server.Url, "--study", "cohort"];
        var visit = server.Visit("cohort");
        await JsonAsync(["studies", "create", .. study]);
        await JsonAsync(["plan", "add", "kinetics --onset 120 --when step", .. study, "--id", "on"]);
        await JsonAsync(["plan", "add", "kinetics --onset 999", .. study, "--id", "mistake"]);
        Assert.Single((await JsonAsync(["plan", "remove", "mistake", .. study]))["rules"].AsArray());

        var watch = folder.Write("watch.csv", "time (s),hr (bpm)\n0,70\n1,71\n2,72\n");
        await JsonAsync(
            ["stream", watch, .. visit, "--source", "watch", "--clock-offset", "-5", "--keep-open", "--site", "north"]);
        await JsonAsync(
            ["stream", folder.Write("cart.csv", StepTest()), .. visit, "--mass", "70.5", "--group", "=1+1"]);
        var arrival = await JsonAsync(["watch", .. study, "--count", "1"]);
        await JsonAsync(["export", .. study, "--out", folder.PathOf("out")]);

        Assert.Equal(("on", 360), ((string)arrival["result"]["rule"]["id"], (double)arrival["result"]["triggerTime"]));
        Assert.Equal(
            ["subject,mass (kg),sex,age,height (cm),site,group", "p1,70.5,,,,north,'=1+1"], Lines("out/subjects.csv"));
        Assert.Equal(["time (s),hr (bpm),vo2 (mL/min)", "-5,70,"], Lines("out/p1/visit-1.csv")[..2]);
        var tau = arrival["result"]["kinetics"]["phases"][0]["tau"]["value"];
        Assert.Contains(Lines("out/results.csv"), line => line.Contains($",kinetics,phases[0].tau,{tau},"));
        Assert.Contains((string)arrival["result"]["name"], Assert.Single(Lines("out/results.jsonl")));
    }

    private string[] Lines(string file) => File.ReadAllLines(folder.PathOf(file));
}
