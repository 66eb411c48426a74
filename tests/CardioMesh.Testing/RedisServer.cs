using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Xunit;

namespace CardioMesh.Testing;

/// <summary>
/// A real <c>redis-server</c> on a free loopback port. Starting it skips the test where it is not installed.
/// </summary>
public sealed class RedisServer : IAsyncDisposable
{
    private readonly TemporaryFolder data = new();
    private readonly int port = FreePort.Next();
    private Process? process;

    public string ConnectionString => $"127.0.0.1:{port}";

    /// <summary>Starts it, again with the same port and data if it was killed.</summary>
    public async Task StartAsync()
    {
        process?.Dispose();
        process = Process.Start(
            ChildProcess.Require("redis-server"),
            [
                "--bind", "127.0.0.1", "--port", $"{port}",
                "--dir", data.Root, "--logfile", "redis.log", "--appendonly", "yes",
            ]);
        await Eventually.TrueAsync(AnswersAsync, "Redis answers");
    }

    /// <summary>What <c>redis-cli</c> prints for a command.</summary>
    public async Task<string> AskAsync(params string[] command) =>
        (await ChildProcess.RunAsync(
            ChildProcess.StartInfo("redis-cli", ["-h", "127.0.0.1", "-p", $"{port}", .. command]))).Succeeded();

    /// <summary>As <c>kill -9</c>.</summary>
    public async Task KillAsync()
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        process?.Dispose();
        data.Dispose();
    }

    private async Task<bool> AnswersAsync()
    {
        Assert.False(process!.HasExited, "Redis ended while starting.");
        using var probe = new TcpClient();
        try
        {
            await probe.ConnectAsync(IPAddress.Loopback, port);
        }
        catch (SocketException)
        {
            return false;
        }

        return (await AskAsync("ping")).Trim() == "PONG";
    }
}
