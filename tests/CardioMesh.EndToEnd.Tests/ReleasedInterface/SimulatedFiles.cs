using System.Text.RegularExpressions;
using CardioMesh.Formats;
using CardioMesh.Kinetics.Ramps;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

/// <summary>
/// The inputs of the snapshots. They use none of the product's simulators, so that only a change in what is under test
/// can change a snapshot.
/// </summary>
internal static partial class SimulatedFiles
{
    /// <summary>Writes the input that a word names, if any. A number in the name, as in step2.csv, is a seed.</summary>
    public static void Write(TemporaryFolder folder, string word)
    {
        if (word == "cohort/" && !Directory.Exists(folder.PathOf(word)))
        {
            Directory.CreateDirectory(folder.PathOf(word));
            folder.Write("cohort/subjects.csv", "subject,mass (kg)\ns1,62\ns2,70\ns3,75\ns4,81\ns5,90\n");
            for (var seed = 1; seed <= 5; seed++)
            {
                File.WriteAllLines(folder.PathOf($"cohort/s{seed}.csv"), Walk(new Random(seed)));
            }
        }
        else if (word == "visits/" && !Directory.Exists(folder.PathOf(word)))
        {
            Directory.CreateDirectory(folder.PathOf(word));
            File.WriteAllLines(folder.PathOf("visits/p1_pre.csv"), Steps(new Random(3)));
            File.WriteAllLines(folder.PathOf("visits/p1_post.csv"), Steps(new Random(4)));
        }
        else if (Name().Match(word) is { Success: true, Groups: var parts } && !File.Exists(folder.PathOf(word))
            && Lines(parts[1].Value, new Random(int.Parse($"0{parts[2].Value}", provider: null))) is { } lines)
        {
            File.WriteAllLines(folder.PathOf(word), lines);
        }
    }

    private static string[] IncrementalTest(Random random)
    {
        using var table = new StringWriter();
        PlainTable.Write(table, new SimulatedRamp(Peak: 3500, Threshold: 1900, Compensation: 2900).Breaths(random));
        return $"{table}".TrimEnd().Split('\n');
    }

    private static IEnumerable<string> Lines(string kind, Random random) => kind switch
    {
        "ramp" => IncrementalTest(random),
        "step" => Steps(random),
        "run" => Run(random),
        "prbs" => Prbs(random),
        "walk" => Walk(random),
        "day" => Day(random, withVo2: true),
        "wear" => Day(random, withVo2: false),
        "axes" => Axes(random),
        "stairs" => Stairs(random),
        "tilt" => Tilt(random),
        "finger" => Finger(random),
        "odd" => ["Uhr;O2 Aufn.;Notiz", "0,1;0,8;", "0,2;0,9;los", "0,3;1,1;", "0,4;1,2;"],
        "watch" => ["time (s),hr (bpm),cadence (steps/min)", "4,80,100", "5,81,102", "6,83,104"],
        "untimed" => ["hr (bpm)", "80", "81", "83", "84"],
        "fits" => ["subject,tau (s),mrt (s)", "p1,25,37", "p2,31,45", "p3,28,39", "p4,36,52", "p5,22,35", "p6,39,50"],
        "trial" =>
        [
            "subject,group,visit,tau (s),tau_se (s)",
            .. Enumerable.Range(0, 12)
            .Select(row => $"p{row / 2},g{row / 2 % 2},v{row % 2},{20 + row + 4 * Math.Sin(row * row):0.###},3"),
        ],
        "groups" => ["subject,group", "p1,a", "p2,b", "p3,a", "p4,b", "p5,a", "p6,b"],
        _ => null,
    };

    private static IEnumerable<string> Steps(Random random)
    {
        var power = Each(2160, time => time % 720 < 360 ? 20 : 150);
        var (fast, slow) = (Response(power, 22 + 10 * random.NextDouble(), 13), Response(power, 120, delay: 100));
        var heart = Response(power, 20, delay: 2);
        return Table(
            Breaths(power.Length, random),
            ("power (W)", time => power[(int)time]),
            ("vo2 (mL/min)", time => 600 + 9 * fast(time) + 2 * slow(time) + Noise(random, 60)),
            ("hr (bpm)", time => 75 + 0.4 * heart(time) + Noise(random, 2)));
    }

    private static IEnumerable<string> Run(Random random)
    {
        var speed = Each(900, time => time is >= 180 and < 540 ? 8 : 3);
        var uptake = Response(speed, 22 + 10 * random.NextDouble(), delay: 8);
        return Table(
            Breaths(speed.Length, random).Where(time => time is < 700 or > 745),
            ("speed (km/h)", time => speed[(int)time]),
            ("vo2 (mL/min)", time => 100 + 250 * uptake(time) + Noise(random, 80)),
            ("hr (bpm)", time => 60 + 10 * uptake(time) + Noise(random, 2)));
    }

    /// <summary>A warm-up of 200 s, then three periods of 450 s.</summary>
    private static IEnumerable<string> Prbs(Random random)
    {
        var power = Each(1551, time => "111100010011010"[(time + 250) % 450 / 30] == '1' ? 100 : 25);
        var uptake = Response(power, 18 + 27 * random.NextDouble(), delay: 13);
        return Table(
            Breaths(power.Length, random),
            ("power (W)", time => power[(int)time]),
            ("vo2 (mL/min)", time => 550 + 10 * uptake(time) + Noise(random, 50)),
            ("hr (bpm)", time => 70 + 0.4 * uptake(time) + Noise(random, 1)));
    }

    private static IEnumerable<string> Walk(Random random)
    {
        var first = random.Next(5);
        var movement = Each(600, time => 0.1 + 0.1 * ((time / 60 * 3 + first) % 5));
        var effort = Response(movement, 30, delay: 0);
        return Table(
            Each(movement.Length, time => time),
            ("acc (g)", time => movement[(int)time] + Noise(random, 0.01)),
            ("cadence (steps/min)", time => 60 + 150 * movement[(int)time]),
            ("hr (bpm)", time => 65 + first + 70 * effort(time) + Noise(random, 1)),
            ("ve (L/min)", time => 10 + 45 * effort(time) + Noise(random, 1)),
            ("bf (1/min)", time => 16 + 20 * effort(time) + Noise(random, 1)),
            ("vo2_kg (mL/kg/min)", time => 4 + 30 * effort(time) + Noise(random, 0.5)));
    }

    /// <summary>Three waking hours, with five minutes missing.</summary>
    private static IEnumerable<string> Day(Random random, bool withVo2)
    {
        var bouts = Each(360, _ => random.Next(3) == 0 ? 0.15 + 0.35 * random.NextDouble() : 0.01);
        var movement = Each(30 * bouts.Length, time => bouts[time / 30]);
        var effort = Response(movement, 30, delay: 0);
        return Table(
            Each(movement.Length, time => time).Where(time => time is < 4000 or > 4300),
            ("acc (g)", time => movement[(int)time]),
            withVo2
                ? ("vo2 (mL/min)", time => 280 + 2400 * effort(time) + Noise(random, 20))
                : ("hr (bpm)", time => 65 + 80 * effort(time) + Noise(random, 1)));
    }

    private static IEnumerable<string> Axes(Random random) => Table(
        Each(1500, index => index / 50.0),
        ("acc_x (g)", time => 0.1 * Math.Sin(Math.PI * 1.8 * time) + Noise(random, 0.01)),
        ("acc_y (g)", time => 1 + 0.4 * Math.Sin(2 * Math.PI * 1.8 * time) + Noise(random, 0.01)),
        ("acc_z (g)", _ => Noise(random, 0.02)));

    private static IEnumerable<string> Stairs(Random random)
    {
        var effort = Response(Each(900, time => time % 180 < 90 ? 0 : 1), 35, delay: 0);
        return Table(
            Each(900, time => time),
            ("hr (bpm)", time => 90 + 80 * effort(time)),
            ("vo2 (mL/min)", time => 900 + 1200 * effort(time) + Noise(random, 50)));
    }

    private static IEnumerable<string> Tilt(Random random)
    {
        var angle = Each(961, time => Ramp(time, 300, 450, 71) + Ramp(time, 650, 800, 40));
        var stepping = Each(961, time => time is >= 120 and < 200 or >= 560 and < 620 ? 1 : 0);
        var (tilted, stepped) = (Response(angle, 10 + 8 * random.NextDouble(), 2), Response(stepping, 15, delay: 1));
        return Table(
            Each(1200, beat => 0.8 * beat + 0.1 * random.NextDouble()),
            ("angle (deg)", time => angle[(int)time]),
            ("stepping", time => stepping[(int)time]),
            ("hr (bpm)", time => 65 + 0.25 * tilted(time) + 5 * stepped(time) + Noise(random, 1)),
            ("sbp (mmHg)", time => 120 - 0.1 * tilted(time) + Noise(random, 2)),
            ("dbp (mmHg)", time => 68 + 0.12 * tilted(time) + Noise(random, 1)));

        static double Ramp(int time, int up, int down, double height) =>
            height * (Math.Clamp((time - up) / 20.0, 0, 1) - Math.Clamp((time - down) / 20.0, 0, 1));
    }

    /// <summary>A pressure waveform at 50 Hz, whose pulse quickens from 70 to 170 s.</summary>
    private static IEnumerable<string> Finger(Random random)
    {
        var (tilted, phase) = (Response(Each(300, time => time is >= 70 and < 170 ? 1 : 0), 12, delay: 2), 0.0);
        return Table(Each(15_000, index => index / 50.0), ("bp (mmHg)", Pressure));

        double Pressure(double time)
        {
            phase = (phase + (65 + 18 * tilted(time) + Math.Sin(time)) / 60 / 50) % 1;
            var pulse = phase < 0.15 ? Math.Pow(Math.Sin(phase / 0.3 * Math.PI), 2) : Math.Pow((1 - phase) / 0.85, 2);
            return 70 + 8 * tilted(time) + 50 * pulse + Noise(random, 0.1);
        }
    }

    private static double[] Each(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    private static IEnumerable<double> Breaths(int seconds, Random random)
    {
        for (var time = 0.0; time < seconds; time += 1.5 + 2 * random.NextDouble())
        {
            yield return time;
        }
    }

    /// <summary>Of a first-order system with a gain of 1, to an input at 1 Hz.</summary>
    private static Func<double, double> Response(double[] input, double tau, int delay)
    {
        var levels = new List<double> { input[0] };
        for (var second = 0; second < input.Length; second++)
        {
            levels.Add(double.Lerp(input[Math.Max(second - delay, 0)], levels[^1], Math.Exp(-1 / tau)));
        }

        return time => double.Lerp(levels[(int)time], levels[(int)time + 1], time % 1);
    }

    private static double Noise(Random random, double sd) =>
        2 * sd * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);

    private static IEnumerable<string> Table(
        IEnumerable<double> times, params (string Header, Func<double, double> At)[] columns) =>
        times.Select(time => $"{time:F3},{string.Join(',', columns.Select(column => $"{column.At(time):F3}"))}")
            .Prepend($"time (s),{string.Join(',', columns.Select(column => column.Header))}");

    [GeneratedRegex(@"^([a-z]+)(\d*)\.csv$")]
    private static partial Regex Name();
}
