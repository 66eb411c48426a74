using CardioMesh.Analyses.Prediction;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;
using static CardioMesh.Analyses.Examples.ExampleVisits;

namespace CardioMesh.Analyses.Examples;

/// <summary>Simulated recordings of wearables.</summary>
internal static class ExampleWear
{
    private const int Walkers = 6;

    public static IEnumerable<ExampleFile> All() =>
    [
        ExampleFile.Of(
            "shirt.csv",
            "A walk in a smart shirt, without gas analysis.",
            new ShirtWalkScenario().Simulate(new Random(1)).Signals),
        ExampleFile.Of(
            "day-1.csv",
            "Six hours of daily life. The time constant is 30 s.",
            Walks(6 * 3600, rest: 150, mass: 75, new Random(1))),
        ExampleFile.Of(
            "day-2.csv", "Another day of the same person.", Walks(6 * 3600, rest: 150, mass: 75, new Random(2))),
        new(
            "cohort/subjects.csv",
            $"The masses of {Walkers} walkers with measured VO2, whose files lie beside it.",
            $"subject,mass "
            + $"(kg)\n{string.Concat(Enumerable.Range(1, Walkers).Select(number => $"w{number},{MassOf(number)}\n"))}"),
        .. Enumerable.Range(1, Walkers).Select(
            number => ExampleFile.Of(
                $"cohort/w{number}.csv", "", Walks(900, rest: 40, MassOf(number), new Random(10 + number)))),
    ];

    private static int MassOf(int walker) => 60 + 5 * walker;

    /// <summary>Walks of random length and pace, between rests.</summary>
    /// <param name="rest">The mean length of a rest, in seconds.</param>
    private static SignalSet Walks(int seconds, double rest, double mass, Random random)
    {
        var paces = new List<double>();
        while (paces.Count < seconds)
        {
            paces.AddRange(Enumerable.Repeat(0.0, Length(rest)));
            paces.AddRange(Enumerable.Repeat(0.15 + 0.35 * random.NextDouble(), Length(mean: 50)));
        }

        double[] acceleration = [.. paces.Take(seconds)];
        var (economy, restingRate) = (Normal.Sample(random, 1, 0.03), Normal.Sample(random, 66, 6));
        var effort = new FirstOrder(economy, Tau: 30).Simulate(acceleration, step: 1);
        return new()
        {
            Channels =
            {
                EachSecond("acc", acceleration.Select(g => g + 0.01)),
                EachSecond("cadence", acceleration.Select(g => g > 0 ? 60 + 140 * g : 0)),
                EachSecond("hr", effort.Select(level => Normal.Sample(random, restingRate + 80 * level, 1.5))),
                EachSecond("vo2", effort.Select(level => mass * Normal.Sample(random, 4 + 34 * level, 0.7))),
            },
        };

        int Length(double mean) => 5 + (int)Exponential.Sample(random, 1 / mean);
    }
}
