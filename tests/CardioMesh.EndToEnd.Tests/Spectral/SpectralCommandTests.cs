using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Studies;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;
using static CardioMesh.EndToEnd.Tests.Studies.StudyTools;

namespace CardioMesh.EndToEnd.Tests.Spectral;

[Collection<StudyServer>]
public sealed class SpectralCommandTests(ServerProcess server) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_streamed_prbs_yields_a_result_after_each_period_and_the_last_equals_the_file_commands()
    {
        const string rule = "mng --period 450 --start 200";
        var protocol = new ExerciseProtocol(Pseudorandom.Prbs, periods: 3);
        var response = new SimulatedSubject(500, new FirstOrder(10, Tau: 30, Delay: 12)).Response(protocol);
        var vo2 = new BreathSimulator(80, 0.3).Simulate("vo2", response, 0, protocol.Duration, new Random(1));
        var rows = vo2.Times.Zip(vo2.Values, (time, value) => $"{time},{protocol.LevelAt(time)},{value}\n");
        var file = folder.Write("prbs.csv", "time (s),power (W),vo2 (mL/min)\n" + string.Concat(rows));

        var streamed = await StreamAsync(file, "prbs", rule);
        var direct = await JsonAsync([.. rule.Split(' '), file, "--plot", folder.PathOf("prbs.svg")]);

        Assert.Equal([650, 1100, 1550], streamed.Select(result => result.TriggerTime));
        Assert.Equal([1, 2, 3], streamed.Select(result => result.Mng.Protocol.PeriodCount));
        streamed[^1].Mng.Options.ClearUntil();
        Assert.Equal(ComputeMngResponse.Parser.ParseJson(direct.ToJsonString()), streamed[^1].Mng);
        Assert.Contains("Phase (°)", File.ReadAllText(folder.PathOf("prbs.svg")));
    }

    [Fact]
    public async Task Streamed_days_yield_a_result_each_and_the_last_equals_the_days_as_files()
    {
        var days = new[] { Afternoon(seed: 1, from: 80_400), Afternoon(seed: 2, from: 90_000) };
        const string header = "time (s),acc (g),vo2 (mL/min)\n";
        var (first, second) = (folder.Write("1.csv", header + days[0]), folder.Write("2.csv", header + days[1]));

        var streamed = await StreamAsync(
            folder.Write("both.csv", header + days[0] + days[1]), "days", "daily --mass 70");
        var run = await CommandLine.RunAsync(
            "daily", first, "absent.csv", second, "--mass", "70", "--json", "--server", server.Url);

        var direct = AnalyzeDailyResponse.Parser.ParseJson(run.Output);
        Assert.Equal([1, 2], streamed.Select(result => result.Daily.Days.Count));
        Assert.Equal((direct.Mng.Value, direct.Activity), (streamed[^1].Daily.Mng.Value, streamed[^1].Daily.Activity));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(direct.Warnings, warning => warning.Contains("absent.csv was left out"));

        static string Afternoon(int seed, int from)
        {
            var day = SimulatedDay.Of(seed, tau: 30);
            return string.Concat(
                Enumerable.Range(0, 6000)
                    .Select(i => $"{from + i},{day.Acceleration[40_000 + i]},{day.Vo2[40_000 + i]}\n"));
        }
    }

    [Fact]
    public async Task A_day_without_vo2_has_it_predicted()
    {
        var day = SimulatedDay.Of(seed: 1, tau: 30);
        var rows = Enumerable.Range(30_000, 6000).Select(i => $"{i},{day.Acceleration[i]},{55 + day.Vo2[i] / 25}\n");
        var file = folder.Write("day.csv", "time (s),acc (g),hr (bpm)\n" + string.Concat(rows));

        var result = AnalyzeDailyResponse.Parser.ParseJson(
            (await JsonAsync("daily", file, "--mass", "70")).ToJsonString());

        Assert.Equal("vo2_predicted", result.Options.Output);
        Assert.InRange(result.Mng.Value, 40, 100);
    }

    [Fact]
    public async Task The_protocols_table_holds_the_published_sequence_after_its_warm_up()
    {
        var run = await CommandLine.RunAsync(
            "protocol", "prts", "--out", folder.PathOf("prts.csv"), "--levels", "1,2,0");

        var lines = File.ReadAllLines(folder.PathOf("prts.csv"));
        var units = lines[301..].Chunk(30)
            .Select(unit => "201"[Assert.Single(unit.Select(line => line[^1]).Distinct()) - '0']);
        Assert.Equal((0, "time (s),cadence (1/min)"), (run.ExitCode, lines[0]));
        Assert.Equal("10121120111002021221022200", string.Concat(units));
    }

    private async Task<List<Result>> StreamAsync(string file, string study, string rule)
    {
        var summary = await JsonAsync(["stream", file, .. server.Visit(study), "--analyze", rule]);
        return
        [
            .. summary["results"].AsArray()
            .Select(node => Result.Parser.ParseJson(node.ToJsonString()))
            .OrderBy(result => result.TriggerTime),
        ];
    }
}
