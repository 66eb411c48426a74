using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks;

/// <summary>A whole process, from its start to a printed fit of the COSMED workbook, by the wall clock.</summary>
internal sealed class ColdStart : IMeasurement
{
    private const int Rounds = 7;

    private const string Script = """
        import sys, pandas, kinetics
        sheet = pandas.read_excel(sys.argv[1], skiprows=[1, 2])
        t = pandas.to_timedelta(sheet["t"].astype(str)).dt.total_seconds().values
        print(kinetics.fit_mono(*kinetics.stack_transitions(t, sheet["VO2"].values, [360, 1080, 1800], 120, 240)))
        """;

    public string Name => "cold-start";

    public async Task RunAsync()
    {
        var workbook = RealData.PathOf("carts/cosmed-three-steps.xlsx");
        var (first, later, python) = (new List<double>(), new List<double>(), new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            using var emptyCache = new TemporaryFolder();
            var ours = CommandLine.StartInfo("kinetics", workbook, "--onset", "360,1080,1800");
            ours.Environment["XDG_CACHE_HOME"] = emptyCache.Root;
            first.Add(await SecondsAsync(ours));
            later.Add(await SecondsAsync(ours));
            python.Add(await SecondsAsync(Python.StartInfo("-B", "-c", Script, workbook)));
        }

        Print("The first run on a machine", first.Median(), python.Median());
        Print("A later run", later.Median(), python.Median());
    }

    private static void Print(string what, double ours, double theirs) =>
        Console.WriteLine($"{what}: {ours:F2} s against {theirs:F2} s, {theirs / ours:F2} times as fast");

    private static async Task<double> SecondsAsync(ProcessStartInfo start)
    {
        var clock = Stopwatch.StartNew();
        (await ChildProcess.RunAsync(start)).Succeeded();
        return clock.Elapsed.TotalSeconds;
    }
}
