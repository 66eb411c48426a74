using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Server;
using Microsoft.AspNetCore.Connections;

namespace CardioMesh.Cli;

/// <summary>What a double click runs: the user's own server, and its console in their browser.</summary>
internal sealed class OpenCommand : LeafCommand
{
    public OpenCommand()
        : base("open", "Serve your own studies, and open the console in your browser.", example: "open") =>
        SetAction(RunAsync);

    /// <summary>A script or a remote shell that gives no arguments should get the usage, and not a server.</summary>
    public static bool IsOnDesktop => !IsSet("SSH_CONNECTION") && (OperatingSystem.IsLinux()
        ? IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY")
        : Environment.UserInteractive && !System.Console.IsOutputRedirected);

    private static string OwnFolder => Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create),
        "CardioMesh");

    private static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is [_, ..];

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var settings = Settings.Read<ServerSettings>();
        settings = IsSet($"{Settings.Prefix}DataFolder") ? settings : settings with { DataFolder = OwnFolder };
        var folder = Directory.CreateDirectory(settings.DataFolder).FullName;
        var addressFile = Path.Combine(folder, "console-address.txt");
        await using var claim = TryClaim(Path.Combine(folder, "open.lock"));
        if (claim is null)
        {
            // The one that is running opens the browser by itself if it is still starting.
            Terminal.Line("CardioMesh is already running.");
            Browse(File.Exists(addressFile) ? await File.ReadAllTextAsync(addressFile, cancellationToken) : null);
            return;
        }

        File.Delete(addressFile);
        await using var server = await StartAsync(settings, cancellationToken);
        await File.WriteAllTextAsync(addressFile, $"{server.HttpAddress}", cancellationToken);
        Terminal.Line($"Your studies are in {folder}");
        Terminal.Line($"Commands reach them with --server {server.GrpcAddress}");
        Browse($"{server.HttpAddress}");
        Terminal.Line("Leave this window open while you work. Ctrl+C ends it.");
        await server.WaitForShutdownAsync(cancellationToken);
    }

    /// <summary>Null where another process holds the folder. The system frees the lock however that one ends.</summary>
    private static FileStream? TryClaim(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private static async Task<RunningServer> StartAsync(ServerSettings settings, CancellationToken cancellationToken)
    {
        try
        {
            return await RunningServer.StartAsync(settings, AnalysisCatalog.Default, cancellationToken);
        }
        catch (IOException taken) when (taken.InnerException is AddressInUseException)
        {
            var anywhere = settings with { GrpcPort = 0, HttpPort = 0 };
            return await RunningServer.StartAsync(anywhere, AnalysisCatalog.Default, cancellationToken);
        }
    }

    private static void Browse(string? address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var page) || page.Scheme is not ("http" or "https"))
        {
            return;
        }

        Terminal.Line($"The console is at {page}");
        try
        {
            using var browser = Process.Start(new ProcessStartInfo($"{page}") { UseShellExecute = true });
        }
        catch (Win32Exception)
        {
            Terminal.Note("No browser could be started. Open that address yourself.");
        }
    }
}
