using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CardioMesh.Testing;

/// <summary>Another program's server, such as nginx, in the foreground on a loopback port.</summary>
public sealed class Daemon(Process process) : IAsyncDisposable
{
    public static async Task<Daemon> StartAsync(int port, string program, params string[] arguments)
    {
        var process = Process.Start(ChildProcess.StartInfo(ChildProcess.Require(program), arguments))!;
        var log = process.StandardError.ReadToEndAsync();
        await Eventually.TrueAsync(ListensAsync, $"{program} listens");
        return new(process);

        async Task<bool> ListensAsync()
        {
            if (process.HasExited)
            {
                throw new InvalidOperationException($"{program} ended while starting. {await log}");
            }

            using var probe = new TcpClient();
            var connecting = probe.ConnectAsync(IPAddress.Loopback, port);
            await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return connecting.IsCompletedSuccessfully;
        }
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
