using CardioMesh.Core;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;

namespace CardioMesh.Testing;

/// <summary>Known curves under the breath times and the noise of real cyclists.</summary>
public static class RealBreathNoise
{
    public const double Before = 120, After = 360;

    /// <summary>Overlapping stretches of what a flexible curve leaves of each test, with an onset at 0.</summary>
    public static IEnumerable<Series> Stretches(double stride)
    {
        var visits = File.ReadLines(RealData.PathOf("cyclists/visits.csv")).Skip(1);
        foreach (var visit in visits.Select(row => row.Split(',')))
        {
            var file = RealData.PathOf($"cyclists/{visit[0]}/visit-{visit[1]}-cart.csv");
            var vo2 = SignalFile.Read(file, new()).Signals.Require("vo2", Limits.Default);
            var residuals = Residuals(vo2, double.Parse(visit[3], null), double.Parse(visit[4], null));
            for (var onset = vo2.Times[0] + Before; onset + After < vo2.Times[^1]; onset += stride)
            {
                var first = Interpolation.CountBefore(vo2.Times, onset - Before);
                var inside = first..Interpolation.CountUpTo(vo2.Times, onset + After);
                var shift = onset;
                yield return new(
                    "vo2", vo2.Unit, [.. vo2.Times[inside].Select(time => time - shift)], residuals[inside]);
            }
        }
    }

    /// <summary>A step of an athlete or of an unfit adult.</summary>
    /// <param name="kind">
    /// With <c>heavy</c> it has a slow rise of 15 to 30%, with <c>slow</c> a patient's tau, and with <c>recovery</c> it
    /// falls.
    /// </param>
    public static (FirstOrder Primary, Series Breaths) Step(Series noise, string kind, Random random)
    {
        var (sign, tau) =
            (kind.Contains("recovery") ? -1 : 1, kind.Contains("slow") ? Between(55, 90) : Between(15, 55));
        var primary = new FirstOrder(sign * Between(1000, 2000), tau, Delay: Between(5, 20));

        // The range of the published fits to real severe runs. In recovery it is there from the start.
        var slow = sign > 0
            ? new FirstOrder(Gain: 1, Tau: Between(40, 300), Delay: Between(50, 160))
            : new FirstOrder(Gain: 1, Tau: Between(150, 400), primary.Delay);
        var size = kind.Contains("heavy") ? Between(0.15, 0.3) * primary.Gain / slow.StepAt(After) : 0;
        var values =
            noise.Times.Zip(
                noise.Values, (time, error) => 2000 - 1100 * sign + primary.StepAt(time) + size * slow.StepAt(
                    time) + error);
        return (primary, new Series(noise.Name, noise.Unit, noise.Times, [.. values]));

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    /// <summary>Of straight lines that bend every five minutes, with rises where the work starts and ends.</summary>
    private static double[] Residuals(Series vo2, params double[] changes)
    {
        var bends =
            Enumerable.Range(0, (int)((vo2.Times[^1] - vo2.Times[0]) / 300)).Select(k => vo2.Times[0] + 300 * k);
        Func<double, double>[] shapes =
        [
            _ => 1,
            .. bends.Concat(changes).Select(bend => (Func<double, double>)(time => Math.Max(time - bend, 0))),
            .. from change in changes
               from tau in new[] { 12.0, 30, 70 }
               select (Func<double, double>)new FirstOrder(Gain: 1, tau, Delay: change + 8).StepAt,
        ];
        double[] residuals = [.. vo2.Values];
        new QrFactors([.. shapes.Select(shape => vo2.Times.Select(shape).ToArray())]).Regress(residuals);
        return residuals;
    }
}
