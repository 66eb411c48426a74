using System.Diagnostics;
using Xunit;

namespace CardioMesh.Testing;

/// <summary>
/// A real <c>postgres</c> on a free loopback port. Starting it skips the test where it is not installed.
/// </summary>
public sealed class PostgresServer : IAsyncDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private readonly TemporaryFolder folder = new();
    private readonly int port = FreePort.Next();
    private Process? process;

    // PostgreSQL refuses to run as root.
    private static string? User => Environment.IsPrivilegedProcess ? "nobody" : null;

    private string Data => folder.PathOf("data");

    /// <summary>Null until it is started.</summary>
    public int? Id => process?.Id;

    public int Port => port;

    public string ConnectionString(string database) =>
        $"Host=127.0.0.1;Port={port};Username=postgres;Database={database}";

    /// <summary>Starts it, again with the same port and data if it was stopped.</summary>
    public async Task StartAsync()
    {
        if (process is null)
        {
            var create = ServerProgram(
                "initdb", "-D", Data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
            if (User is not null)
            {
                (await ChildProcess.RunAsync(ChildProcess.StartInfo("chown", User, folder.Root))).Succeeded();
            }

            (await ChildProcess.RunAsync(create)).Succeeded();
        }

        process?.Dispose();
        process = Process.Start(ServerProgram("postgres", "-D", Data, "-p", $"{port}", "-h", "127.0.0.1", "-k", ""))!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        await Eventually.TrueAsync(IsReadyAsync, "PostgreSQL is ready");
    }

    /// <returns>The new database's name.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        var name = $"d{Guid.NewGuid():N}";
        (await RunClientAsync("createdb", name)).Succeeded();
        return name;
    }

    /// <summary>Runs one of PostgreSQL's client programs against this server.</summary>
    public Task<ProcessOutput> RunClientAsync(string program, params string[] arguments) =>
        ChildProcess.RunAsync(
            ChildProcess.StartInfo(
                PathOf(program), ["-h", "127.0.0.1", "-p", $"{port}", "-U", "postgres", .. arguments]));

    /// <summary>Ends it without a checkpoint, so that the next start recovers as after a crash.</summary>
    public async Task CrashAsync()
    {
        if (process is { HasExited: false })
        {
            await ChildProcess.SignalAsync(process, "QUIT");
            await process.WaitForExitAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        process?.Dispose();
        folder.Dispose();
    }

    // Debian keeps the server's programs off PATH.
    private static string PathOf(string program) =>
        (Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder) : [])
            .Where(version => File.Exists(Path.Combine(version, "bin", "postgres")))
            .Select(version => Path.Combine(version, "bin", program))
            .Max()
        ?? ChildProcess.Require(program);

    private ProcessStartInfo ServerProgram(string program, params string[] arguments)
    {
        var start = ChildProcess.StartInfo(PathOf(program), arguments);
        start.UserName = User;
        start.WorkingDirectory = folder.Root;
        return start;
    }

    private async Task<bool> IsReadyAsync()
    {
        Assert.False(process!.HasExited, "PostgreSQL ended while starting.");
        return (await RunClientAsync("pg_isready")).ExitCode == 0;
    }
}
