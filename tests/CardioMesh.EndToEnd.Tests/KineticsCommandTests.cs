using System.Text.Json.Nodes;
using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests;

[Collection<SharedServer>]
public sealed class KineticsCommandTests(ServerProcess server) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_batch_gives_one_line_and_one_row_for_each_file_in_order()
    {
        var table = Path.Combine(folder.Root, "results.csv");

        var run = await CommandLine.RunAsync(
            "kinetics", Step(tau: 20), "absent.csv", Step(tau: 45), "--onset", "0", "--json", "--csv", table);

        var lines = run.Output.TrimEnd().Split('\n');
        Assert.Equal((1, 3), (run.ExitCode, lines.Length));
        Assert.Equal(20, FitKineticsResponse.Parser.ParseJson(lines[0]).Phases[0].Tau.Value, 1.0);
        Assert.Contains("absent.csv", (string)JsonNode.Parse(lines[1])["error"]);
        Assert.Contains(
            FitKineticsResponse.Parser.ParseJson(lines[2]).Warnings, warning => warning.Contains("no unit"));

        var rows = File.ReadAllLines(table).Select(line => line.Split(',')).ToArray();
        Assert.Equal(45, double.Parse(rows[3][Array.IndexOf(rows[0], "tau (s)")], null), 1.0);
        Assert.Contains("absent.csv", rows[2][Array.IndexOf(rows[0], "error")]);
    }

    [Fact]
    public async Task A_server_gives_the_same_answers_and_refusals()
    {
        string[] arguments = ["kinetics", Step(tau: 30), Step(tau: 1e12), "--onset", "0", "--model", "auto", "--json"];

        var local = await CommandLine.RunAsync(arguments);
        var remote = await CommandLine.RunAsync([.. arguments, "--server", server.Url]);

        Assert.Contains("meanResponseTime", local.Output);
        Assert.Contains("FLAT_SIGNAL", local.Output);
        Assert.Equal((local.ExitCode, local.Output), (remote.ExitCode, remote.Output));
    }

    [Fact]
    public async Task The_planner_answers_over_grpc()
    {
        var run = await CommandLine.RunAsync(
            "repeats", "--amplitude", "800", "--noise-sd", "120", "--json", "--server", server.Url);

        var plan = PlanRepeatsResponse.Parser.ParseJson(run.Succeeded());
        Assert.Equal(plan.HalfWidths[0] / 2, plan.HalfWidths[3], 1e-9);
        Assert.InRange(5.0, plan.HalfWidths[plan.RepeatsNeeded - 1], plan.HalfWidths[plan.RepeatsNeeded - 2]);
    }

    [Theory, InlineData("--onset", "6:00"), InlineData("--tau-bounds", "50,5")]
    public async Task A_bad_option_is_bad_usage_before_any_file_is_read(string option, string value)
    {
        var run = await CommandLine.RunAsync("kinetics", "absent.csv", option, value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(option, run.Error);
    }

    private string Step(double tau)
    {
        var response = new FirstOrder(Gain: 1100, tau, Delay: 12);
        var vo2 = new BreathSimulator(NoiseSd: 10).Simulate("vo2", t => 800 + response.StepAt(t), -120, 300, new(1));
        var path = Path.Combine(folder.Root, $"tau-{tau}.csv");
        File.WriteAllLines(path, ["time (s),vo2", .. vo2.Times.Zip(vo2.Values, (time, value) => $"{time},{value}")]);
        return path;
    }
}
