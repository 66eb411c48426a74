using System.Text.RegularExpressions;
using CardioMesh.Analyses.Examples;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>Runs the manual's examples as they are printed, on the example files and a real server.</summary>
public sealed class ExampleTests
{
    private const string Prelude = """
        cardiomesh() { dotnet "$CARDIOMESH" "$@"; }
        curl() { command curl --silent --show-error --fail "$@"; }
        """;

    private static readonly List<ExampleFile> Examples = ExampleSet.All();

    public static TheoryData<string> PagesWithCommands =>
        [.. ManualPages.All.Where(page => !new PageScript(page).IsEmpty)];

    [Theory, MemberData(nameof(PagesWithCommands))]
    public async Task A_pages_commands_print_what_it_shows_and_write_what_they_name(string page)
    {
        using var folder = new TemporaryFolder();
        await using var server = new ServerProcess();
        var script = new PageScript(page);
        var given = script.Text.Contains("cardiomesh example") ? [] : Examples.Select(file => (file.Path, file.Text));
        foreach (var (name, text) in given.Concat(script.Files))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(name)));
            folder.Write(name, text);
        }

        await (script.Text.Contains("127.0.0.1") ? server.StartAsync() : Task.CompletedTask);
        var onFreePorts = script.Text
            .Replace("127.0.0.1:5050", server.GrpcAddress.Authority)
            .Replace("127.0.0.1:5080", server.HttpAddress.Authority);
        var start = ChildProcess.StartInfo(ChildProcess.Require("bash"), "-c", $"{Prelude}\n{onFreePorts}");
        start.WorkingDirectory = folder.Root;
        start.Environment["CARDIOMESH"] = CommandLine.Assembly;
        start.Environment["XDG_CACHE_HOME"] = CommandLine.CacheFolder;
        start.Environment["CARDIOMESH_DEVICES"] = folder.PathOf("devices");

        script.AssertShows((await ChildProcess.RunAsync(start)).Succeeded());
        Assert.All(
            script.Outputs,
            output => Assert.NotEmpty(Directory.GetFileSystemEntries(folder.Root, output, SearchOption.AllDirectories)));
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
        var steps = folder.Write("steps.csv", Examples.Single(file => file.Path is "steps.csv").Text);
        var start = ChildProcess.StartInfo(
            ChildProcess.Require(program), Repository.PathOf($"examples/{script}"), $"{server.HttpAddress}", steps);
        start.Environment["CARDIOMESH_KEY"] = LocalCluster.AdministratorKey;

        var printed =
            Regex.Match((await ChildProcess.RunAsync(start)).Succeeded(), @"(?s)tau = (\S+) s.* p1 +visit +\1 ");

        Assert.Equal(28, double.Parse(printed.Groups[1].Value, null), tolerance: 3);
    }
}
