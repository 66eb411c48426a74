using System.Diagnostics;

namespace CardioMesh.Web.Tests;

/// <summary><c>cardiomesh demo</c>, once it has printed its results and goes on serving.</summary>
public sealed class DemoProcess : IAsyncLifetime
{
    private Process process;

    public Uri Address { get; } = new($"http://127.0.0.1:{FreePort.Next()}");

    public async ValueTask InitializeAsync()
    {
        process = Process.Start(CommandLine.StartInfo("demo", "--json", "--http-port", $"{Address.Port}"));
        var errors = process.StandardError.ReadToEndAsync();
        if (await process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(10)) is null)
        {
            Assert.Fail($"The demo ended early.\n{await errors}");
        }
    }

    /// <summary>By a signal, so that it deletes its data.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited)
        {
            await ChildProcess.SignalAsync(process, "TERM");
            await process.WaitForExitAsync();
        }

        process.Dispose();
    }
}
