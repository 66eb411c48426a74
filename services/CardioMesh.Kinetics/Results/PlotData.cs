using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Results;

/// <summary>The numbers behind a fit's figure, kept to a size that suits a stored result.</summary>
internal static class PlotData
{
    private const int MaxBreaths = 2000;
    private const int MaxBins = 150;
    private const double BinSeconds = 5;
    private const int CurveSteps = 80;
    private const int BandSteps = 40;

    public static KineticsPlot Of(FitOutcome outcome)
    {
        var curve = outcome.Fit.Curve;
        var breaths = Array.ConvertAll(outcome.Kept.ByTime(), breath => (breath.Time, breath.Value));
        var delays = Enumerable.Range(0, curve.PhaseCount)
            .Select(phase => curve.Parameters[Curve.Delay(phase)])
            .ToList();
        var first = outcome.BaselineCount > 0 ? breaths[0].Time : outcome.WindowStart;
        double[] times =
        [
            .. Steps(Math.Min(delays[0], outcome.WindowEnd), outcome.WindowEnd, CurveSteps)
                .Concat([first, .. delays])
                .Where(time => time >= first && time <= outcome.WindowEnd)
                .Distinct()
                .Order(),
        ];
        var band = Band(outcome).ToList();
        return new KineticsPlot
        {
            Breaths = Trace(Thin(breaths, MaxBreaths)),
            Bins = Trace(Bins(breaths)),
            Curve = Trace(times.Zip(curve.At(times))),
            BandLow = Trace(band.Select(point => (point.Time, point.Level - point.HalfWidth))),
            BandHigh = Trace(band.Select(point => (point.Time, point.Level + point.HalfWidth))),
            PartialCurves = { Enumerable.Range(1, curve.PhaseCount - 1).Select(Partial) },
        };

        KineticsTrace Partial(int phases)
        {
            double[] later = [.. times.Where(time => time >= delays[phases])];
            return Trace(
                later.Zip((curve with { Parameters = curve.Parameters[..Curve.Amplitude(phases)] }).At(later)));
        }
    }

    public static IEnumerable<T> Thin<T>(T[] all, int most) =>
        all.Length <= most ? all : Enumerable.Range(0, most).Select(k => all[(long)k * all.Length / most]);

    private static IEnumerable<(double Time, double Level, double HalfWidth)> Band(FitOutcome outcome)
    {
        var points = outcome.Points;
        double[] times = [.. Steps(points.Times[points.BeforeCount], points.Times[^1], BandSteps)];
        return
            from point in times.Zip(outcome.Fit.Curve.At(times), outcome.Intervals.LevelErrors(times))
            where point.Third is not null
            let error = point.Third!.Value
            select (point.First, point.Second, Estimates.CriticalT(error.DegreesOfFreedom) * error.StandardError);
    }

    /// <summary>Wide enough to hold about two breaths each.</summary>
    private static IEnumerable<(double, double)> Bins((double Time, double Value)[] breaths)
    {
        var span = breaths[^1].Time - breaths[0].Time;
        var width = BinSeconds * Math.Ceiling(span / Math.Min(MaxBins, breaths.Length / 1.5) / BinSeconds);
        var (count, times, values) = (0, 0.0, 0.0);
        for (var i = 0; i < breaths.Length; i++)
        {
            (count, times, values) = (count + 1, times + breaths[i].Time, values + breaths[i].Value);
            if (i + 1 == breaths.Length || Bin(i + 1) != Bin(i))
            {
                yield return (times / count, values / count);
                (count, times, values) = (0, 0, 0);
            }
        }

        double Bin(int index) => Math.Ceiling(breaths[index].Time / width);
    }

    /// <summary>Closer together at the start, where the curve bends.</summary>
    private static IEnumerable<double> Steps(double from, double to, int count) =>
        Enumerable.Range(0, count + 1).Select(k => to - (to - from) * (1 - Math.Pow((double)k / count, 1.5)));

    private static KineticsTrace Trace(IEnumerable<(double Time, double Value)> points)
    {
        var trace = new KineticsTrace { Times = { Capacity = 128 }, Values = { Capacity = 128 } };
        foreach (var (time, value) in points)
        {
            trace.Times.Add((float)time);
            trace.Values.Add((float)Math.Clamp(value, float.MinValue, float.MaxValue));
        }

        return trace;
    }
}
