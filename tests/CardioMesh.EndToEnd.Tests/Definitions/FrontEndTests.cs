using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CardioMesh.Analyses;
using CardioMesh.EndToEnd.Tests.ReleasedInterface;
using CardioMesh.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace CardioMesh.EndToEnd.Tests.Definitions;

/// <summary>The command line, the console and a plan are three ways into one definition.</summary>
public sealed partial class FrontEndTests(ServerProcess server) : IClassFixture<ServerProcess>, IDisposable
{
    /// <summary>A simulated file, and options that change the answer.</summary>
    private static readonly Dictionary<string, (string File, string[] Options)> Examples = new()
    {
        ["ramp"] = ("ramp1.csv", ["--average=15b", "--threshold-at=480"]),
        ["kinetics"] = ("step1.csv", ["--model=bi", "--phase1=15", "--tau-bounds=5,80"]),
        ["fir"] = ("run1.csv", ["--input=speed", "--order=80", "--holdout=120"]),
        ["stairs"] = ("stairs1.csv", ["--age=40", "--upper=75"]),
        ["mng"] = ("prbs1.csv", ["--harmonics=2-3", "--twin-from=800,750,35"]),

        // The file has no VO2, so each of the three must predict it.
        ["daily"] = ("wear1.csv", ["--mass=75", "--window=500"]),
        ["prediction"] = ("walk1.csv", ["--mass=70", "--model=hr-acc"]),
        ["beats"] = ("finger1.csv", []),
        ["tilt"] = ("tilt1.csv", ["--window=240,540", "--sigmoid=both"]),
    };

    private readonly TemporaryFolder folder = new();

    /// <summary>A rule of <c>analyze</c> stores another analysis's response, which its own tests compare.</summary>
    public static TheoryData<string> Names =>
        [.. AnalysisCatalog.Default.All.Select(analysis => analysis.Info.Name).Except(["analyze"])];

    [Theory, MemberData(nameof(Names))]
    public async Task A_command_an_upload_and_a_rule_give_the_same_numbers(string name)
    {
        var command = AnalysisCatalog.Default.All.Single(analysis => analysis.Info.Name == name).Info.Command;
        var (file, options, report) = (Simulated(Examples[name].File), Examples[name].Options, folder.PathOf("r.html"));

        var ran = await CommandLine.RunAsync([.. command.Split(' '), file, .. options, "--json", "--report", report]);
        var uploaded = await ConsoleUpload.PostAsync(
            server.HttpAddress,
            file,
            [$"analysis={command}", "download=report", .. options.Select(option => command + option)]);
        var streamed = await CommandLine.RunAsync(
            "stream", file, "--server", server.Url, "--study", "same", "--subject", name, "--recording", "visit",
            "--analyze", $"{command} {string.Join(' ', options)} --when closed", "--json");

        var (local, stored) =
            (JsonNode.Parse(ran.Succeeded()), JsonNode.Parse(streamed.Succeeded())["results"][0][name]);
        Assert.True(JsonNode.DeepEquals(WithoutWarnings(local), WithoutWarnings(stored)), $"{local}\n{stored}");
        Assert.NotEmpty(TablesAndFigures(uploaded));
        Assert.Equal(TablesAndFigures(WebUtility.HtmlDecode(File.ReadAllText(report))), TablesAndFigures(uploaded));
    }

    [Fact]
    public async Task An_error_names_the_flag_the_field_or_the_label()
    {
        var file = Simulated("step1.csv");
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var request = new FitKineticsRequest { Options = new() { Onsets = { 360, 400 } } };

        var typed = await CommandLine.RunAsync("kinetics", file, "--onset", "360,400");
        var called = await Assert.ThrowsAsync<RpcException>(() => new KineticsService.KineticsServiceClient(channel)
            .FitKineticsAsync(request, cancellationToken: TestContext.Current.CancellationToken).ResponseAsync);
        var page = await ConsoleUpload.PostAsync(
            server.HttpAddress, file, "analysis=kinetics", "kinetics--onset=360,400");

        Assert.Contains("or lower --duration.", typed.Error);
        Assert.Contains("or lower `duration`.", called.Status.Detail);
        Assert.Contains("or lower “Duration”.", page);
    }

    [Fact]
    public async Task An_option_with_no_effect_is_named_in_a_warning_wherever_it_is_given()
    {
        var file = Simulated("step1.csv");

        var typed = await CommandLine.RunAsync("kinetics", file, "--model", "mono", "--draws", "50");
        var page = await ConsoleUpload.PostAsync(server.HttpAddress, file, "analysis=kinetics", "kinetics--draws=50");
        var streamed = await CommandLine.RunAsync(
            "stream", file, "--server", server.Url, "--study", "same", "--subject", "draws", "--recording", "visit",
            "--analyze", "kinetics --draws 50");

        Assert.Contains("warning: --draws was ignored, because it has no effect unless --model is", typed.Succeeded());
        Assert.Contains("“Draws” was ignored", page);
        Assert.Contains("--draws was ignored", streamed.Error);
        Assert.Contains("--draws was ignored", streamed.Succeeded());
    }

    public void Dispose() => folder.Dispose();

    // Their wording differs on purpose.
    private static JsonNode WithoutWarnings(JsonNode response)
    {
        Assert.True(response.AsObject().Remove("warnings"));
        Assert.True(response.AsObject().Remove("quality"));
        return response;
    }

    private static List<string> TablesAndFigures(string page) => [.. Drawn().Matches(page).Select(part => part.Value)];

    [GeneratedRegex("<(table|svg).*?</\\1>", RegexOptions.Singleline)]
    private static partial Regex Drawn();

    private string Simulated(string name)
    {
        SimulatedFiles.Write(folder, name);
        return folder.PathOf(name);
    }
}
