using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>Stretches of real VO2 noise at their own times, taken without any model of the product's.</summary>
internal sealed record RealResiduals(string Name, List<Series> Stretches)
{
    /// <summary>Breaths of the treadmill ramps from 510 to 90 s before the peak, less a parabola.</summary>
    public static RealResiduals OfRamps() => new("ramps", [.. Directory.GetFiles(RealData.PathOf("ramps"), "r*").Order()
        .Select(path =>
        {
            var vo2 = Vo2(path);
            var peak = vo2.Times[MedianFilter.Apply(vo2.Values, 21).Index().MaxBy(breath => breath.Item).Index];
            var kept = vo2.Times.Zip(vo2.Values).Where(one => one.First > Math.Max(120, peak - 510))
                .TakeWhile(one => one.First < peak - 90).ToList();
            double[] times = [.. kept.Select(one => one.First - kept[0].First)];
            var trend = MathNet.Numerics.Fit.PolynomialFunc(times, [.. kept.Select(one => one.Second)], 2);
            return Standardised(times, kept.Select((one, i) => one.Second - trend(times[i])));
        })]);

    /// <summary>A person's first walk less the second, after 180 s: smooth, at 1 Hz, and with every drift.</summary>
    public static RealResiduals OfWalks() => new(
        "walks",
        [
            .. from subject in CohortFolder.Read(RealData.PathOf("wearables"), Limits.Default).Subjects
               let vo2 = Vo2(subject.Files[0])
               let first = Resampler.Linear.Resample(vo2, new TimeGrid(180, 1, 880))
               let second = Resampler.Linear.Resample(
                   vo2, new TimeGrid(180 + (double)subject.Number("second walk (s)"), 1, 880))
               select Standardised(Interpolation.Grid(0, 1, 880), first.Zip(second, (one, other) => one - other)),
        ]);

    /// <summary>Different stretches end to end, from a random point and with random signs. Its SD is about 1.</summary>
    public IEnumerable<(double Time, double Noise)> Draw(double seconds, Random random)
    {
        var order = Stretches.ToArray();
        random.Shuffle(order);
        var (start, samples) = (-random.NextDouble() * order[0].Times[^1], new List<(double Time, double Noise)>());
        foreach (var stretch in order.TakeWhile(_ => start < seconds))
        {
            var sign = 2 * random.Next(2) - 1;
            samples.AddRange(stretch.Times.Zip(stretch.Values, (time, noise) => (start + time, sign * noise)));
            start += stretch.Times[^1] + stretch.UsualInterval();
        }

        return samples.Where(sample => sample.Time >= 0 && sample.Time < seconds);
    }

    private static Series Vo2(string path) =>
        SignalFile.Read(path, new ReadOptions()).Signals.Require("vo2", Limits.Default);

    private static Series Standardised(double[] times, IEnumerable<double> values)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        return new("vo2", "", times, [.. values.Select(value => (value - mean) / deviation)]);
    }
}
