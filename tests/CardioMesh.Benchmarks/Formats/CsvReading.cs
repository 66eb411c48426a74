using CardioMesh.Formats;

namespace CardioMesh.Benchmarks.Formats;

/// <summary>Reads a simulated day of 100 Hz pressure as CSV, against <c>pandas.read_csv</c>.</summary>
internal sealed class CsvReading : IMeasurement
{
    private const int Rate = 100;
    private const int Rows = 86_400 * Rate;

    public string Name => "csv-reading";

    public async Task RunAsync()
    {
        using var folder = new TemporaryFolder();
        using var python = new Python();
        var (day, tenth) = (Write(folder.PathOf("day.csv"), Rows), Write(folder.PathOf("tenth.csv"), Rows / 10));
        python.Run("import pandas");

        Race.Run(
            $"{Rows:N0} rows against pandas",
            () => Read(day),
            () => python.Run($"table = pandas.read_csv('{day}')"),
            warmUps: 1);
        Console.WriteLine(
            $"Mean pressure: {Read(day).Signals.Channels[0].Values.Average():F6}, "
            + $"in pandas {python.Get<double>("table.iloc[:, 1].mean()"):F6}");
        Race.Run(
            "A tenth of the rows against all of them", () => Read(tenth), () => Race.Time(() => Read(day)), warmUps: 1);

        await MeasureMemoryAsync("Even times", day);

        // One missing row, after which every time has to be stored.
        await MeasureMemoryAsync("With a gap", Write(folder.PathOf("gap.csv"), Rows, skippedRow: 1000));
    }

    private static FileContents Read(string path) => SignalFile.Read(path, ReadOptions.Default);

    private static async Task MeasureMemoryAsync(string what, string path)
    {
        const double Doubles = 2.0 * Rows * sizeof(double);
        const string Script = """
            import resource, subprocess, sys
            subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
            print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
            """;

        var before = GC.GetTotalAllocatedBytes(precise: true);
        Read(path);
        var allocated = GC.GetTotalAllocatedBytes(precise: true) - before;

        var inspect = CommandLine.StartInfo("inspect", path, "--json");
        using var process = System.Diagnostics.Process.Start(
            Python.StartInfo(["-c", Script, inspect.FileName, .. inspect.ArgumentList]));
        var peak = long.Parse(await process.StandardOutput.ReadToEndAsync(), null);
        Console.WriteLine(
            $"{what}: its doubles take {Doubles / 1e6:F0} MB. Reading allocates {allocated / Doubles:F2} times that, "
            + $"and the whole inspect process peaks at {peak / Doubles:F2} times.");
    }

    private static string Write(string path, int rows, int skippedRow = -1)
    {
        var random = new Random(1);
        using var writer = new StreamWriter(path);
        writer.Write("time (s),bp (mmHg)\n");
        foreach (var row in Enumerable.Range(0, rows).Where(row => row != skippedRow))
        {
            var time = (double)row / Rate;
            writer.Write($"{time:F2},{95 + 25 * Math.Sin(2 * Math.PI * 1.2 * time) + random.NextDouble():F2}\n");
        }

        return path;
    }
}
