using System.Diagnostics;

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
        var (ours, python) = (new List<double>(), new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            ours.Add(await SecondsAsync(CommandLine.StartInfo("kinetics", workbook, "--onset", "360,1080,1800")));
            python.Add(await SecondsAsync(Python.StartInfo("-B", "-c", Script, workbook)));
        }

        var (mine, theirs) = (ours.Order().ElementAt(Rounds / 2), python.Order().ElementAt(Rounds / 2));
        Console.WriteLine($"{mine:F2} s against {theirs:F2} s, {theirs / mine:F2} times as fast");
    }

    private static async Task<double> SecondsAsync(ProcessStartInfo start)
    {
        var clock = Stopwatch.StartNew();
        (await ChildProcess.RunAsync(start)).Succeeded();
        return clock.Elapsed.TotalSeconds;
    }
}
