namespace CardioMesh.EndToEnd.Tests;

public class UsageTests
{
    [Fact]
    public async Task An_unknown_command_is_bad_usage_in_two_lines()
    {
        var run = await CommandLine.RunAsync("dance");

        Assert.Equal(2, run.ExitCode);
        Assert.Equal("", run.Output);
        Assert.Equal("error: 'dance' is not a command or option here.\nSee 'cardiomesh --help'.\n", run.Error);
    }
}
