using System.Text.RegularExpressions;
using CardioMesh.Analyses.Examples;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>Runs the manual's examples as they are printed, on simulated files and a real server.</summary>
public sealed partial class ExampleTests
{
    private const string Prelude = """
        set -eux -o pipefail
        cardiomesh() { dotnet "$CARDIOMESH" "$@"; }
        curl() { command curl --silent --show-error --fail "$@"; }
        """;

    public static TheoryData<string> PagesWithCommands => [.. ManualPages.All.Where(page => Script(page) is not "")];

    [Theory, MemberData(nameof(PagesWithCommands))]
    public async Task A_pages_commands_succeed_in_order_and_write_what_they_name(string page)
    {
        using var folder = new TemporaryFolder();
        await using var server = new ServerProcess();
        var script = Script(page);
        var outputs = Output().Matches(script).Select(option => option.Groups[1].Value).ToList();
        ExampleFiles.Write(folder, script.Split(' ', '\n').Except(outputs));
        if (script.Contains("127.0.0.1"))
        {
            await server.StartAsync();
            await ExampleStudy.PrepareAsync(server, page);
        }

        var onFreePorts = script
            .Replace("127.0.0.1:5050", server.GrpcAddress.Authority)
            .Replace("127.0.0.1:5080", server.HttpAddress.Authority);
        var start = ChildProcess.StartInfo(ChildProcess.Require("bash"), "-c", $"{Prelude}\n{onFreePorts}");
        start.WorkingDirectory = folder.Root;
        start.Environment["CARDIOMESH"] = CommandLine.Assembly;
        start.Environment["XDG_CACHE_HOME"] = CommandLine.CacheFolder;
        start.Environment["CARDIOMESH_DEVICES"] = folder.PathOf("devices");
        (await ChildProcess.RunAsync(start)).Succeeded();

        Assert.DoesNotContain(outputs, output => !Path.Exists(folder.PathOf(output)));
    }

    [Fact]
    public async Task The_client_page_shows_a_whole_program_of_under_20_lines_that_finds_its_tau()
    {
        var program = File.ReadAllText(Repository.PathOf("examples/dotnet/Program.cs"));
        await using var server = new ServerProcess();
        await server.StartAsync();

        var built = AppContext.BaseDirectory.Replace("tests/CardioMesh.EndToEnd.Tests", "examples/dotnet");
        var start = ChildProcess.StartInfo("dotnet", $"{built}StreamExample.dll", server.Url);
        var run = await ChildProcess.RunAsync(start);

        Assert.Equal(program, ManualPages.CodeBlocks("docs/client.md", "csharp").Single());
        Assert.InRange(program.Count('\n'), 1, 19);
        Assert.Equal(30, Estimate.Parser.ParseJson(run.Succeeded()).Value, tolerance: 1);
    }

    [Theory, InlineData("/usr/bin/python3", "python/study.py"), InlineData("Rscript", "r/study.R")]
    public async Task A_script_calls_an_analysis_streams_a_recording_and_loads_the_same_tau(
        string program, string script)
    {
        using var folder = new TemporaryFolder();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Access__AdministratorKey"] = LocalCluster.AdministratorKey;
        await server.StartAsync();
        var steps = folder.Write("steps.csv", ExampleSet.All().Single(file => file.Path is "steps.csv").Text);
        var start = ChildProcess.StartInfo(
            ChildProcess.Require(program), Repository.PathOf($"examples/{script}"), $"{server.HttpAddress}", steps);
        start.Environment["CARDIOMESH_KEY"] = LocalCluster.AdministratorKey;

        var printed =
            Regex.Match((await ChildProcess.RunAsync(start)).Succeeded(), @"(?s)tau = (\S+) s.* p1 +visit +\1 ");

        Assert.Equal(28, double.Parse(printed.Groups[1].Value, null), tolerance: 3);
    }

    // The other blocks build and test the repository, or need Kubernetes.
    private static string Script(string page) =>
        string.Concat(ManualPages.CodeBlocks(page, "sh").Where(block => CallOfTheProduct().IsMatch(block)));

    [GeneratedRegex("^(cardiomesh|curl) ", RegexOptions.Multiline)]
    private static partial Regex CallOfTheProduct();

    [GeneratedRegex(@"(?:--out|--csv|--plot|--report|--audio|>) (\S+)")]
    private static partial Regex Output();
}
