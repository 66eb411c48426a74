using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CardioMesh.Core.Statistics;
using CardioMesh.EndToEnd.Tests.Definitions;
using CardioMesh.EndToEnd.Tests.ReleasedInterface;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests;

public sealed partial class AnalyzeTests(ServerProcess server) : IClassFixture<ServerProcess>, IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Theory]
    [InlineData("step1.csv", "step", "kinetics"), InlineData("prbs1.csv", "PRBS", "mng", "fir")]
    [InlineData("tilt1.csv", "tilt", "tilt"), InlineData("finger1.csv", "pressure waveform", "beats")]
    public async Task The_printed_commands_repeat_the_results(string name, string words, params string[] analyses)
    {
        var summary = JsonNode.Parse((await CommandLine.RunAsync("analyze", Simulated(name), "--json")).Succeeded());

        Assert.Contains(words, (string)summary["protocol"]);
        Assert.Equal(analyses.Length, summary["results"].AsArray().Count);
        foreach (var (index, analysis) in analyses.Index())
        {
            var command = CommandLineParser.SplitCommandLine((string)summary["commands"][index]).Skip(1);
            var again = JsonNode.Parse((await CommandLine.RunAsync([.. command, "--json"])).Succeeded());
            Assert.NotEmpty(Findings(again));
            Assert.Equal(Findings(summary["results"][index][analysis]), Findings(again));
        }
    }

    [Fact]
    public async Task A_server_an_upload_and_a_rule_recognise_the_same_and_statistics_find_the_result()
    {
        var file = Simulated("step1.csv");
        string[] study = ["--server", server.Url, "--study", "recognised"];

        var local = Assert.Single(await AnalyzeAsync(file, "--server", server.Url)).Results[0].Kinetics;
        var page = await ConsoleUpload.PostAsync(server.HttpAddress, file, "analysis=analyze");
        var streamed = await CommandLine.RunAsync(
            ["stream", file, .. study, "--subject", "p1", "--recording", "visit", "--analyze", "analyze", "--json"]);
        var fields = await CommandLine.RunAsync(["stats", "fields", .. study]);

        var stored = Assert.Single(StreamSummary.Parser.ParseJson(streamed.Succeeded()).Results);
        Assert.Equal(local.Phases, stored.Kinetics.Phases);
        Assert.Equal("auto", stored.Rule.Analysis.Kinetics.Model);
        Assert.Contains("kinetics.phases[0].tau", fields.Succeeded());
        Assert.Contains("To repeat: <code>cardiomesh kinetics step1.csv --onset ", page);
    }

    [Fact]
    public async Task Days_of_wear_get_the_daily_analysis_and_the_command_keeps_the_reading_options()
    {
        var rows = Enumerable.Range(0, 5 * 360).Select(row => $"{10 * row},{row % 60 / 200.0},{400 + 5 * (row % 60)}");
        File.WriteAllLines(folder.PathOf("my day.csv"), ["time (s),acc (g),Oxygen", .. rows]);

        var summary = Assert.Single(await AnalyzeAsync(folder.PathOf("my day.csv"), "--map", "vo2=Oxygen:mL/min"));

        Assert.Equal("5 hours of daily wear", summary.Protocol);
        Assert.NotNull(summary.Results[0].Daily);
        Assert.Contains("my day.csv' --map vo2=Oxygen:mL/min", summary.Commands[0]);
    }

    [Fact]
    public async Task A_ramp_is_not_fitted_as_a_step_though_a_marker_gives_it_an_onset()
    {
        var rows = Enumerable.Range(0, 300).Select(row =>
            $"{3 * row},{800 + 10 * Math.Max(row - 60, 0) + 60 * (row % 3)},{(row == 60 ? "Start Exercise" : "")}");
        File.WriteAllLines(folder.PathOf("ramp.csv"), ["time (s),vo2 (mL/min),marker", .. rows]);

        var run = await CommandLine.RunAsync("analyze", folder.PathOf("ramp.csv"), "--json");

        var summary = AnalyzeSummary.Parser.ParseJson(run.Succeeded());
        Assert.Equal("an incremental test", summary.Protocol);
        Assert.Equal(800 + 10 * 234 + 60, summary.Results.Single().Ramp.PeakVo2.Value, tolerance: 10);
    }

    [Theory, InlineData(1, "turning-point"), InlineData(8, "fixed")]
    public async Task A_muscle_is_fitted_from_its_turning_point_where_the_samples_show_one(int step, string startRule)
    {
        var rows = Enumerable.Range(0, 480 / step).Select(row => step * row).Select(time =>
            $"{time},{10 * (1 - Math.Exp(Math.Min(248 - time, 0) / 12.0)) + 0.05 * Math.Sin(time * time)},"
            + (time < 240 ? 20 : 150));
        File.WriteAllLines(folder.PathOf("muscle.csv"), ["time (s),hhb (µM),power (W)", .. rows]);

        var fit = Assert.Single(await AnalyzeAsync(folder.PathOf("muscle.csv"))).Results[0].Kinetics;

        Assert.Equal(startRule, fit.Options.StartRule);
        Assert.Equal(12, fit.Phases[0].Tau.Value, tolerance: 1);
    }

    [Fact]
    public async Task A_terminal_and_a_table_give_the_verdict_with_the_worst_first_and_notes_last()
    {
        var (file, table) = (folder.PathOf("flat.csv"), folder.PathOf("beats.csv"));
        File.WriteAllLines(
            file, ["time (s),bp (mmHg),vo2", .. Enumerable.Range(0, 500).Select(row => $"{row / 50.0},80,0.3")]);

        var printed = (await CommandLine.RunAsync("analyze", file, "--sheet", "x", "--csv", table)).Succeeded();

        Assert.Matches(
            "verdict: do not use\nwarning: DO NOT USE. No beats.*\nwarning: --sheet is not used.*\nnote: Column 'vo2'",
            printed.ReplaceLineEndings("\n"));
        Assert.EndsWith(",warnings,error,verdict,warning_codes", File.ReadLines(table).First());
        Assert.EndsWith(",do not use,NO_BEATS OPTION_IGNORED UNIT_GUESSED", File.ReadLines(table).Last());
    }

    [Theory]
    [InlineData("cosmed-three-steps.xlsx", 360, 1080, 1800)]
    [InlineData("parvo-five-steps.CSV", 240, 900, 1440, 1980, 2520)]
    public async Task Real_steps_get_kinetics_at_their_known_onsets(string name, params int[] onsets)
    {
        var fit = Assert.Single(await AnalyzeAsync(RealData.PathOf($"carts/{name}"))).Results[0].Kinetics;

        Assert.Equal(onsets.Select(time => (double)time), fit.Options.Onsets, (a, b) => Math.Abs(a - b) <= 15);
    }

    [Fact]
    public async Task Real_walks_get_the_baselines_mng()
    {
        var files = Enumerable.Range(1, 4).Select(number => RealData.PathOf($"wearables/s0{number}.csv"));

        var gains = (await AnalyzeAsync([.. files])).Select(walk => walk.Results[0].Mng.Mng.Value);

        Assert.Equal([71.5, 67.7, 71.2, 64.6], gains, (a, b) => Math.Abs(a - b) < 1);
    }

    [Fact]
    public async Task Nine_of_ten_real_tilts_get_a_model_that_responds()
    {
        var tilts = await AnalyzeAsync(Directory.GetFiles(RealData.PathOf("tilt"), "1*.csv"));

        var models = tilts.ConvertAll(tilt => tilt.Results[0].Tilt.Models[0]);
        Assert.InRange(models.Count(model => model.Responds), 9, 10);
        Assert.InRange(Description.Of([.. models.Select(model => model.TestR2)]).Median, 0.55, 1);
    }

    public void Dispose() => folder.Dispose();

    private static async Task<List<AnalyzeSummary>> AnalyzeAsync(params string[] arguments) =>
    [
        .. (await CommandLine.RunAsync(["analyze", .. arguments, "--json"])).Succeeded()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(AnalyzeSummary.Parser.ParseJson),
    ];

    private static List<string> Findings(JsonNode response) =>
        [.. Finding().Matches(response.ToJsonString()).Select(match => match.Value)];

    [GeneratedRegex("\"(value|low|high|systolic)\":[^,}]+")]
    private static partial Regex Finding();

    private string Simulated(string name)
    {
        SimulatedFiles.Write(folder, name);
        return folder.PathOf(name);
    }
}
