using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Mesh;

/// <summary>A simulated exercise test of two steps, a breath every 2 s, with a known time constant.</summary>
public static class SimulatedSteps
{
    public const double Tau = 25;
    public const int BatchSeconds = 60;

    public static readonly double[] Onsets = [180, 780];

    public static Rule Rule(Trigger trigger, params double[] onsets) => new()
    {
        Id = "fit",
        Trigger = trigger,
        Analysis = new() { Kinetics = new() { Onsets = { onsets.Length > 0 ? onsets : Onsets } } },
    };

    public static Signal Breaths(int seed = 1)
    {
        var random = new Random(seed);
        var times = Enumerable.Range(0, 540).Select(breath => 2.0 * breath).ToList();
        return new()
        {
            Name = "vo2",
            Times = { times },
            Values = { times.Select(time => Vo2(time) + 40 * (random.NextDouble() - 0.5)) },
        };
    }

    /// <returns>The path of a plain table.</returns>
    public static string WriteFirstStep(TemporaryFolder folder)
    {
        var breaths = Breaths();
        var rows = breaths.Times.Zip(breaths.Values, (time, vo2) => $"{time},{vo2}").Take(220);
        return folder.Write("step.csv", string.Join('\n', ["time (s),vo2 (mL/min)", .. rows]));
    }

    /// <summary>Batch n holds the breaths from 60 (n - 1) s up to, not including, 60 n s.</summary>
    public static List<Batch> Batches(string source = "cart", double clockError = 0)
    {
        var breaths = Breaths();
        return
        [
            .. breaths.Times.Zip(breaths.Values).Chunk(BatchSeconds / 2).Select((chunk, index) => new Batch
            {
                Source = source,
                Sequence = index + 1,
                Channels =
                {
                    new Signal
                    {
                        Name = "vo2",
                        Times = { chunk.Select(breath => breath.First + clockError) },
                        Values = { chunk.Select(breath => breath.Second) },
                    },
                },
            }),
        ];
    }

    public static double Vo2(double time) => 900 + Onsets.Sum(onset => Rise(time - onset) - Rise(time - onset - 300));

    private static double Rise(double seconds) => seconds > 12 ? 1200 * (1 - Math.Exp(-(seconds - 12) / Tau)) : 0;
}
