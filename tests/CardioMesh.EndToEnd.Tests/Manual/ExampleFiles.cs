using CardioMesh.Analyses;
using CardioMesh.Analyses.Fir;
using CardioMesh.Analyses.Kinetics;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.EndToEnd.Tests.Prediction;
using CardioMesh.Formats;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>A simulated file for each name that the manual's examples read.</summary>
internal static class ExampleFiles
{
    private const string Tcx = """
        <TrainingCenterDatabase><Track>
         <Trackpoint><Time>2024-03-17T10:00:00Z</Time><HeartRateBpm><Value>80</Value></HeartRateBpm></Trackpoint>
         <Trackpoint><Time>2024-03-17T10:00:30Z</Time><HeartRateBpm><Value>90</Value></HeartRateBpm></Trackpoint>
        </Track></TrainingCenterDatabase>
        """;

    /// <param name="words">Of a script. Those that name no example file are passed over.</param>
    public static void Write(TemporaryFolder folder, IEnumerable<string> words)
    {
        foreach (var (seed, word) in words.Index())
        {
            Writer(word, seed)?.Invoke(folder.PathOf(word.Replace("*", "a")));
        }
    }

    private static Action<string> Writer(string name, int seed) => name switch
    {
        "test.xlsx" or "cart.xlsx" or "study/*.xlsx" => Workbook(Visit<StepTestScenario>(seed)),
        "test.csv" or "heavy.csv" => Table(Visit<StepTestScenario>(seed)),
        "ramp.csv" => Table(new SimulatedRamp(3500, 1900, 2900).Breaths(new Random(1))),
        "treadmill.csv" => Table(Visit<TreadmillScenario>(seed)),
        "prbs-test.csv" => Table(Visit<PrbsScenario>(seed)),
        "visit.csv" or "finger.csv" or "s01/*.csv" or "s02/*.csv" => Table(Visit<TiltScenario>(seed)),
        "stairs.csv" => Table(Stairs()),
        "walks.csv" => Table(TwoTernaryWalks()),
        "walk.csv" or "lab-walk.csv" => Table(SimulatedWalks.Of(seed % 5)),
        "monday.csv" or "tuesday.csv" or "wednesday.csv" => Table(Morning(seed, "acc", scale: 1)),
        "actigraph.csv" => Table(Morning(seed, "vector_magnitude", scale: 0.004)),
        "cohort/" => WriteCohort,
        "visits/" => WriteVisits,
        "watch.tcx" => Text(Tcx),
        "watch.csv" => Text("time (s),hr (bpm)\n4,80\n5,81\n"),
        "odd.txt" => Text("Laufuhr;O2 Aufn.\n0,1;0,8\n0,2;0,9\n0,3;1,1\n"),
        "no-header.csv" => Text("2,0.8\n4,0.9\n6,1.1\n"),
        "fits.csv" => Text("subject,tau (s)\np1,25\np2,31\np3,28\np4,36\n"),
        "subjects.csv" => Text("subject,group\np1,trained\np2,control\np3,trained\np4,control\n"),
        _ => null,
    };

    private static SignalSet Visit<TScenario>(int seed)
        where TScenario : IDemoScenario, new() => new TScenario().Simulate(new Random(seed)).Signals;

    private static Action<string> Text(string text) => path => File.WriteAllText(path, text);

    private static Action<string> Table(SignalSet signals) => path => PlainTable.Save(path, signals);

    private static Action<string> Workbook(SignalSet breaths)
    {
        var vo2 = breaths.Channels[0];
        var rows = vo2.Times.Zip(vo2.Values, (time, value) => new object[] { time, value });
        return path => AtomicFile.Write(path, file => file.Write(Workbooks.Xlsx([["t (s)", "VO2 (mL/min)"], .. rows])));
    }

    private static void WriteCohort(string folder)
    {
        var subjects = Enumerable.Range(0, 5).ToList();
        subjects.ForEach(number => PlainTable.Save(Path.Combine(folder, $"s{number}.csv"), SimulatedWalks.Of(number)));
        File.WriteAllLines(
            Path.Combine(folder, "subjects.csv"),
            ["subject,mass (kg)", .. subjects.Select(number => $"s{number},{70 + number}")]);
    }

    private static void WriteVisits(string folder)
    {
        string[] files = ["north/p01/pre.csv", "north/p01/post.csv", "south/p02_pre.csv", "south/p02_after.csv"];
        foreach (var (seed, file) in files.Index())
        {
            PlainTable.Save(Path.Combine(folder, file), Visit<StepTestScenario>(seed));
        }
    }

    /// <summary>Climbing to the top of a 30-year-old's heart-rate zone, and descending to its bottom.</summary>
    private static SignalSet Stairs()
    {
        var (heartRates, rate, climbs) = (new double[1500], 90.0, true);
        foreach (ref var heartRate in heartRates.AsSpan())
        {
            heartRate = rate += ((climbs ? 170 : 90) - rate) / 40;
            climbs = rate < 111 || (climbs && rate <= 148);
        }

        var noise = new BreathSimulator(NoiseSd: 50).Noise(heartRates.Length, new Random(1));
        return EachSecond(("hr", heartRates), ("vo2", heartRates.Zip(noise, (beats, error) => 15 * beats + error)));
    }

    private static SignalSet TwoTernaryWalks()
    {
        const int SecondWarmUp = 2853;
        var walk = new ExerciseProtocol(Pseudorandom.Prts, levels: [0.3, 0.45, 0.15]).ToSeries("acc").Values;
        double[] acceleration = [.. walk, .. new double[SecondWarmUp - walk.Length], .. walk];
        var vo2 = new FirstOrder(Gain: 2400, Tau: 30).Simulate(acceleration, step: 1);
        var noise = new BreathSimulator(NoiseSd: 50).Noise(vo2.Length, new Random(1));
        return EachSecond(("acc", acceleration), ("vo2", vo2.Zip(noise, (above, error) => 400 + above + error)));
    }

    private static SignalSet Morning(int seed, string movement, double scale)
    {
        var (day, hours) = (SimulatedDay.Of(seed, tau: 30), (8 * 3600)..(12 * 3600));
        return EachSecond((movement, day.Acceleration[hours].Select(g => g / scale)), ("vo2", day.Vo2[hours]));
    }

    private static SignalSet EachSecond(params (string Name, IEnumerable<double> Values)[] channels) => new()
    {
        Channels =
        {
            channels.Select(each =>
                new Signal { Name = each.Name, Regular = new() { Rate = 1 }, Values = { each.Values } }),
        },
    };
}
