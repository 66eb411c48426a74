using System.Runtime;

namespace CardioMesh.Cli;

/// <summary>
/// Most of a short command's time goes to compiling it. This keeps a list of the methods that it needed last time,
/// which the runtime then compiles on another core. It holds nothing of the user's data.
/// </summary>
internal sealed class StartupProfile
{
    private readonly string shared;

    // The runtime rewrites its file in place, and can crash on a torn one, so each process has a copy of its own.
    private readonly string own;

    private StartupProfile(string folder, string command) =>
        (shared, own) = (Path.Combine(folder, $"{command}.jit"), Path.Combine(folder, Path.GetRandomFileName()));

    /// <summary>Runs a command, and keeps its profile if it succeeds.</summary>
    /// <returns>Its exit code.</returns>
    public static async Task<int> RunAsync(string? command, Func<Task<int>> run)
    {
        if (command is null or "serve" or "open"
            || !command.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
            || CacheFolder() is not { } cache)
        {
            return await run();
        }

        var profile = new StartupProfile(Path.Combine(cache, "cardiomesh"), command);
        IfPossible(profile.Start);
        var exitCode = await run();
        IfPossible(() => profile.Stop(keep: exitCode == 0));
        return exitCode;
    }

    private static string? CacheFolder() =>
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } given && Path.IsPathRooted(given) ? given
        : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) is [_, ..] home
            ? Path.Combine(home, ".cache")
            : null;

    private static void IfPossible(Action step)
    {
        try
        {
            step();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Without a folder to write to, the command only starts more slowly.
        }
    }

    private void Start()
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(own)!);
        if (File.Exists(shared))
        {
            File.Copy(shared, own);
        }

        ProfileOptimization.SetProfileRoot(folder.FullName);
        ProfileOptimization.StartProfile(Path.GetFileName(own));

        // It has been read by now, and a process that is killed must not leave it behind.
        File.Delete(own);
    }

    private void Stop(bool keep)
    {
        // This ends the recording and writes it.
        ProfileOptimization.StartProfile(null);
        if (keep)
        {
            File.Move(own, shared, overwrite: true);
        }
        else
        {
            File.Delete(own);
        }
    }
}
