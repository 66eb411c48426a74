using System.Diagnostics;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>This program started again as the <see cref="EchoServer"/>, with its code warm.</summary>
internal sealed class LoadedEcho : IDisposable
{
    private readonly Process process;

    private LoadedEcho(int port)
    {
        process = Process.Start(
            ChildProcess.StartInfo("dotnet", typeof(EchoServer).Assembly.Location, EchoServer.Argument, $"{port}"));
        Senders = new Senders(new Uri($"http://127.0.0.1:{port}"));
    }

    public Senders Senders { get; }

    public static async Task<LoadedEcho> StartAsync()
    {
        var echo = new LoadedEcho(FreePort.Next());
        await echo.process.StandardOutput.ReadLineAsync();
        await echo.Senders.SaturateAsync(TimeSpan.FromSeconds(10));
        return echo;
    }

    public void Dispose()
    {
        Senders.Dispose();
        process.Kill();
        process.Dispose();
    }
}
