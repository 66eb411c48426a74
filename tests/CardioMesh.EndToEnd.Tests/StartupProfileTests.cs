namespace CardioMesh.EndToEnd.Tests;

public sealed class StartupProfileTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Commands_that_run_at_once_leave_one_profile_and_a_failed_one_leaves_none()
    {
        var runs = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => RunAsync(folder.Root, "stats")));
        var misspelt = await RunAsync(folder.Root, "stat");

        Assert.Single(runs.Select(run => run.Succeeded()).Distinct());
        Assert.Equal(2, misspelt.ExitCode);
        Assert.Equal(["stats.jit"], Directory.GetFiles(folder.PathOf("cardiomesh")).Select(Path.GetFileName));
    }

    [Fact]
    public async Task A_cache_that_cannot_be_written_goes_unnoticed()
    {
        var run = await RunAsync(cache: folder.Write("a-file", ""), "stats");

        Assert.Contains("64 subjects", run.Succeeded());
        Assert.Empty(run.Error);
    }

    private static Task<ProcessOutput> RunAsync(string cache, string command)
    {
        var start = CommandLine.StartInfo(command, "sample-size", "--effect-size", "0.5");
        start.Environment["XDG_CACHE_HOME"] = cache;
        return ChildProcess.RunAsync(start);
    }
}
