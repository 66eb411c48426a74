using System.Diagnostics;
using Xunit;

namespace CardioMesh.Testing;

/// <summary>What a finished process left behind.</summary>
public sealed record ProcessOutput(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output, once the process is known to have succeeded.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}.\n{Error}\n{Output}");
        return Output;
    }
}

/// <summary>Runs other programs for a test.</summary>
public static class ChildProcess
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static ProcessStartInfo StartInfo(string program, params IEnumerable<string> arguments) =>
        new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

    /// <summary>Runs a program to its end, and kills it if it hangs.</summary>
    public static async Task<ProcessOutput> RunAsync(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        try
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var error = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync().WaitAsync(Patience, TestContext.Current.CancellationToken);
            return new ProcessOutput(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <param name="signal">A name such as <c>TERM</c>.</param>
    public static async Task SignalAsync(Process process, string signal) =>
        (await RunAsync(StartInfo("sh", "-c", $"kill -{signal} {process.Id}"))).Succeeded();

    /// <summary>The path of a program on PATH. Skips the calling test where it is not installed.</summary>
    public static string Require(string program)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{program} is not installed.");
        return path!;
    }
}
