using System.Diagnostics;

namespace CardioMesh.Testing;

/// <summary>The real <c>cardiomesh</c> executable, for test projects that reference it.</summary>
public static class CommandLine
{
    /// <summary>The whole run names a precompiled copy, which starts sooner.</summary>
    public static string Assembly { get; } = Path.Combine(
        Environment.GetEnvironmentVariable("CARDIOMESH_TEST_PROGRAM") ?? AppContext.BaseDirectory, "cardiomesh.dll");

    /// <summary>Stands in for the user's own.</summary>
    public static string CacheFolder { get; } = Path.Combine(AppContext.BaseDirectory, "cache");

    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments)
    {
        var start = ChildProcess.StartInfo("dotnet", [Assembly, .. arguments]);
        start.Environment["XDG_CACHE_HOME"] = CacheFolder;
        return start;
    }

    public static Task<ProcessOutput> RunAsync(params IEnumerable<string> arguments) =>
        ChildProcess.RunAsync(StartInfo(arguments));
}
