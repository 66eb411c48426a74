using System.Diagnostics;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks;

/// <summary>Whether a simulated week of raw axes, 1.5 GB as doubles, reaches <c>daily</c> in a small heap.</summary>
internal sealed class Gt3xWeek : IMeasurement
{
    private const int HeapMebibytes = 512;

    public string Name => "gt3x-week";

    public async Task RunAsync()
    {
        using var folder = new TemporaryFolder();
        DeviceFiles.WriteWornGt3x(folder.PathOf("week.gt3x"), seconds: 7 * 86_400, rate: 100);
        var start = CommandLine.StartInfo("daily", folder.PathOf("week.gt3x"), "--mass", "75", "--json");
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{HeapMebibytes << 20:X}";
        var clock = Stopwatch.StartNew();

        var daily = AnalyzeDailyResponse.Parser.ParseJson((await ChildProcess.RunAsync(start)).Succeeded());

        Console.WriteLine(
            $"181,440,000 samples in a heap of {HeapMebibytes} MiB, in {clock.Elapsed.TotalSeconds:0} s: "
            + $"{daily.Days.Count} calendar days, {daily.WindowCount} windows, and "
            + $"{daily.Activity.Walking.TotalTime / 3600:0.0} h of walking, of a simulated 33.6 h");
    }
}
