using MathNet.Numerics.Distributions;

namespace CardioMesh.Prediction.Tests;

/// <summary>Simulated cohorts whose VO2 is a known function.</summary>
internal static class Simulated
{
    public const double Tau = 30;
    public const int StageSeconds = 240;

    private static readonly (double Speed, double Grade)[] Stages =
        [(3, 0), (5, 4), (3, 2), (6, 8), (4, 6), (6, 0), (4.5, 9)];

    /// <summary>In mL/kg/min. It curves in speed, which the ACSM's equation does not.</summary>
    public static double SteadyVo2(double speed, double grade) => 3 + 2.5 * Math.Exp(0.27 * speed + 0.07 * grade);

    public static IEnumerable<Vo2Recording> Treadmill(int count, double noise = 0.5) =>
        Enumerable.Range(0, count)
            .Select(index => new Vo2Recording { Subject = $"s{index:00}", Signals = Walk(index, noise) });

    public static SignalSet Walk(int seed, double noise = 0.5)
    {
        var random = new Random(seed);
        var pace = 0.4 * random.NextDouble();
        var stages = Stages
            .SelectMany(stage => Enumerable.Repeat((Speed: stage.Speed + pace, stage.Grade), StageSeconds))
            .ToList();
        var vo2 = Follow([.. stages.Select(stage => SteadyVo2(stage.Speed, stage.Grade))], Tau);
        var (sex, rest) = seed % 2 == 0 ? ("female", 66) : ("male", 58);
        return new SignalSet
        {
            Subject = new() { Mass = 60 + seed * 7 % 31, Sex = sex },
            Channels =
            {
                Each("speed", stages.Select(stage => stage.Speed)),
                Each("grade", stages.Select(stage => stage.Grade)),
                Each("hr", vo2.Select(value => rest + 3.5 * value + Normal.Sample(random, 0, noise))),
                Each("vo2_kg", vo2.Select(value => value + Normal.Sample(random, 0, noise))),
            },
        };
    }

    /// <summary>Cycling to a PRBS, with breath-by-breath VO2 of 6 mL/kg/min plus 10 mL/min per W.</summary>
    public static Vo2Recording Ride(int seed)
    {
        var random = new Random(seed);
        var (mass, high) = (60.0 + seed * 9 % 31, 100 + 20 * random.NextDouble());
        double[] power =
            [.. Enumerable.Range(-200, 1110).Select(t => Core.Protocols.Pseudorandom.Prbs.LevelAt(t) == 1 ? high : 25)];
        var truth = Follow(Array.ConvertAll(power, watts => 6 * mass + 10 * watts), Tau);
        var vo2 = new BreathSimulator(NoiseSd: 40)
            .Simulate("vo2", time => truth[(int)Math.Round(time)], 0, power.Length - 1, random);
        var signals = new SignalSet
        {
            Subject = new() { Mass = mass },
            Channels = { Each("power", power), vo2.ToSignal() },
        };
        return new() { Subject = $"s{seed:00}", Signals = signals };
    }

    /// <summary>Ten minutes in a shirt, each channel at its own uneven times.</summary>
    public static SignalSet Shirt(int seed)
    {
        var random = new Random(seed);
        return new SignalSet
        {
            Subject = new() { Mass = 75 },
            Channels =
            {
                Uneven("hr", 70, 30, 0.8),
                Uneven("ve", 12, 18, 2.6),
                Uneven("bf", 18, 8, 2.6),
                Uneven("acc", 0.05, 0.4, 0.2),
                Uneven("cadence", 5, 100, 1),
            },
        };

        Signal Uneven(string name, double rest, double rise, double interval) =>
            new BreathSimulator(rise / 100, MeanInterval: interval)
                .Simulate(name, time => rest + rise * Math.Pow(Math.Sin(time / 100), 2), 0, 600, random).ToSignal();
    }

    public static Signal Each(string name, IEnumerable<double> values) =>
        new() { Name = name, Regular = new() { Rate = 1 }, Values = { values } };

    private static double[] Follow(double[] demand, double tau) =>
        new FirstOrder(1, tau).Simulate(demand, 1, demand[0]);
}
