using System.Diagnostics;

namespace CardioMesh.Testing;

/// <summary>The real <c>cardiomesh</c> executable, for test projects that reference it.</summary>
public static class CommandLine
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "cardiomesh.dll");

    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments) =>
        ChildProcess.StartInfo("dotnet", [Assembly, .. arguments]);

    public static Task<ProcessOutput> RunAsync(params IEnumerable<string> arguments) =>
        ChildProcess.RunAsync(StartInfo(arguments));
}
