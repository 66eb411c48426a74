using CardioMesh.EndToEnd.Tests.ReleasedInterface;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Cohorts;

/// <summary>The first step of a study and the last, from a terminal.</summary>
public sealed class TrialCommandTests : IDisposable
{
    private const string Trial = """
        subject;arm;visit;site;age;tau (s);tau_se (s)
        a;trained;pre;1;31,5;30,5;2
        a;trained;post;1;31,5;24;2
        b;trained;pre;2;44;36;3
        b;trained;post;2;44;31;3
        c;trained;pre;1;NA;28;2
        c;trained;post;1;NA;20;2
        d;control;pre;2;52;40;9
        d;control;post;2;52;41;4
        e;control;pre;1;29;25;2
        e;control;post;1;29;24;2
        f;control;pre;2;37;33;3
        """;

    private readonly TemporaryFolder folder = new();

    [Fact]
    public async Task A_ramps_work_rates_become_the_levels_of_the_next_protocols()
    {
        SimulatedFiles.Write(folder, "ramp1.csv");
        var json = (await CommandLine.RunAsync("ramp", folder.PathOf("ramp1.csv"), "--json")).Succeeded();
        var (rates, saved) = (AnalyzeRampResponse.Parser.ParseJson(json).WorkRates, folder.Write("ramp.json", json));

        var sequence = await CommandLine.RunAsync("protocol", "prbs", "--from-ramp", saved, "--json");
        var heavy = await CommandLine.RunAsync(
            "protocol", "steps", "--from-ramp", saved, "--heavy", "--levels", "30", "--json");
        var treadmill = await CommandLine.RunAsync("protocol", "treadmill", "--from-ramp", saved);

        Assert.Equal([25, Math.Round(rates.ModerateSequence.Value)], LevelsOf(sequence));
        Assert.Equal([30, Math.Round(rates.HeavyStep.Value)], LevelsOf(heavy));
        Assert.Contains("nobody has confirmed", sequence.Error);
        Assert.Equal((1, true), (treadmill.ExitCode, treadmill.Error.Contains("no such work rate")));

        static IEnumerable<double> LevelsOf(ProcessOutput run) =>
            SignalSet.Parser.ParseJson(run.Succeeded()).Channels[0].Values.Distinct().Order();
    }

    [Fact]
    public async Task A_table_gives_a_mixed_model_that_keeps_whoever_missed_a_visit()
    {
        var model = (await AskAsync("--by", "arm", "--within", "visit")).MixedModel;
        var adjusted = await AskAsync("--by", "arm", "--within", "visit", "--covariate", "age");

        Assert.Equal(["arm", "visit", "arm:visit"], model.Terms.Select(term => term.Name));
        Assert.Equal((6, 11), (model.SubjectCount, model.ValueCount));
        Assert.Equal("post − pre, trained − control", model.Contrasts[0].Name);
        Assert.Equal(-6.5, model.Contrasts[0].Estimate.Value, tolerance: 0.05);
        Assert.Equal((5, 1), (adjusted.MixedModel.SubjectCount, adjusted.MixedModel.Terms[2].NumeratorDf));
        Assert.Contains("Left out, for want of a 'age': 1 subject (c).", adjusted.Warnings);
    }

    [Fact]
    public async Task Shrunken_values_stand_beside_the_raw_ones_and_change_no_test()
    {
        var (plain, found) = (await AskAsync("--within", "visit"), await AskAsync("--within", "visit", "--shrink"));

        var vague = found.Samples.Single(sample => sample.Name is "pre").Shrunken.Single(one => one.Subject is "d");
        Assert.Equal((40, 9), (vague.Raw.Value, vague.Raw.StandardError));
        Assert.InRange(vague.Shrunken.Value, 29, 36);
        Assert.Equal(plain.Tests, found.Tests);

        // Four of five fell, so Friedman's statistic is (4 - 1)² / 5.
        Assert.Equal(1.8, found.Friedman.Statistic, tolerance: 1e-12);
        Assert.InRange(found.Reliability.Icc.Value, 0.7, 0.85);
    }

    [Fact]
    public async Task A_terminal_shows_the_models_tables_under_their_titles()
    {
        var run = await CommandLine.RunAsync(
            "stats", "table", folder.Write("trial.csv", Trial), "--field", "tau", "--by", "arm", "--within", "visit");

        Assert.Matches("(?s)Mixed model of 11 values.*arm × visit.*Estimated means.*between subjects", run.Succeeded());
    }

    public void Dispose() => folder.Dispose();

    private async Task<CohortStatistics> AskAsync(params string[] options) => CohortStatistics.Parser.ParseJson(
        (await CommandLine.RunAsync(
            ["stats", "table", folder.Write("trial.csv", Trial), "--field", "tau", .. options, "--json"])).Succeeded());
}
