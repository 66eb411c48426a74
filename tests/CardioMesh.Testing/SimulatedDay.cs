namespace CardioMesh.Testing;

/// <summary>A simulated day at 1 Hz: eight hours asleep, then walks of random length and pace between rests.</summary>
public sealed record SimulatedDay(double[] Acceleration, double[] Vo2)
{
    public const int Seconds = 86_400;

    /// <summary>The same seed gives the same walks whatever the tau.</summary>
    /// <param name="tau">Of the first-order system that turns acceleration into VO2, in seconds.</param>
    /// <param name="noise">The standard deviation of white noise on VO2, in mL/min.</param>
    public static SimulatedDay Of(int seed, double tau, double noise = 0)
    {
        var random = new Random(seed);
        var acceleration = Enumerable.Repeat(0.01, 8 * 3600).ToList();
        while (acceleration.Count < Seconds)
        {
            acceleration.AddRange(Enumerable.Repeat(0.15 + 0.35 * random.NextDouble(), Length(mean: 40)));
            acceleration.AddRange(Enumerable.Repeat(0.01, Length(mean: 150)));
        }

        var (vo2, level) = (new double[Seconds], 0.01);
        for (var second = 0; second < Seconds; second++)
        {
            vo2[second] = 280 + 2400 * level + noise * Math.Sqrt(12) * (random.NextDouble() - 0.5);
            level += (1 - Math.Exp(-1 / tau)) * (acceleration[second] - level);
        }

        return new SimulatedDay([.. acceleration.Take(Seconds)], vo2);

        int Length(double mean) => 3 + (int)(-mean * Math.Log(1 - random.NextDouble()));
    }
}
