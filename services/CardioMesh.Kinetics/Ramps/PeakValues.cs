using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>What the end of a test shows.</summary>
internal sealed class PeakValues(RampInput input, PeakAverage average, PeakWindow peak, Climb climb)
{
    /// <summary>Breaths' noise is measured over so many seconds before the end.</summary>
    private const double NoiseSeconds = 240;

    /// <summary>Taylor, Buskirk and Henschel's (1955) limit, in mL/min.</summary>
    private const double LeastShortfall = 150;

    private const double MadToSd = 1.4826;

    /// <summary>The breaths near the end, less a line through their neighbours.</summary>
    private Series Residuals => field ??= FindResiduals();

    /// <summary>The highest of many noisy means runs high, so the interval reaches one more error downwards.</summary>
    public Estimate Vo2()
    {
        var estimate = Estimates.Of(peak.Mean, ErrorOfMean(peak.From, peak.To), Residuals.Count / 4.0, "mL/min");
        if (estimate.HasLow)
        {
            estimate.Low -= estimate.StandardError;
            estimate.ClearP();
        }

        return estimate;
    }

    public RampPeaks Others()
    {
        var peaks = new RampPeaks();
        Set(Highest("hr"), value => peaks.Hr = value);
        Set(Highest("ve"), value => peaks.Ve = value);
        Set(LastMean(input.Throughout("vco2", climb)) / LastMean(input.Vo2), value => peaks.ExchangeRatio = value);
        Set(LastRate(input.Throughout("power", climb)), value => peaks.Power = value);
        Set(LastRate(input.Throughout("speed", climb)), value => peaks.Speed = value);
        return peaks;

        static void Set(double? value, Action<double> set)
        {
            if (value is > 0 and < double.PositiveInfinity)
            {
                set(value.Value);
            }
        }
    }

    /// <summary>The line through a noisy last half minute could overshoot every sample.</summary>
    public double? LastRate(Series? work) => work?.Between(climb.End - 30, climb.End) is { Count: > 0 } last
        ? Math.Min(StraightLine.Fit(last.Times, last.Values).At(climb.End), last.Values.Max())
        : null;

    /// <summary>Whether the last 30 s fall short of the line from six minutes to a minute and a half before.</summary>
    public bool HasPlateau()
    {
        var (from, to) = (Math.Max(climb.Start, climb.End - 360), climb.End - 90);
        if (to - from < 120)
        {
            return false;
        }

        var (line, last) =
            (StraightLine.Fit(input.Vo2, from, to), StraightLine.Fit(input.Vo2, climb.End - 30, climb.End));
        var reach = (last.MeanX - line.MeanX) / (to - from);
        var error = double.Hypot(
            ErrorOfMean(climb.End - 30, climb.End), ErrorOfMean(from, to) * Math.Sqrt(1 + 12 * reach * reach));
        return line.At(last.MeanX) - last.MeanY > Math.Max(LeastShortfall, 2 * error);
    }

    public void Warn(Notices notices)
    {
        var spread = MadToSd * Residuals.Values.Select(Math.Abs).Median();
        var inPeak = Residuals.Between(peak.From, peak.To);
        var errant = inPeak.Times.Where((_, i) => inPeak.Values[i] > Math.Max(5 * spread, 0.15 * peak.Mean)).ToList();
        if (errant is [var time, ..])
        {
            notices.Check(
                "ERRANT_BREATH_IN_PEAK",
                $"The breath at {time:0.#} s lies far above its neighbours, and raises the peak. "
                + "Exclude it if it is a cough.");
        }

        if (input.Gaps.Find(input.Vo2.Times, peak.From, peak.To).ToList() is [var gap, ..])
        {
            notices.Check(
                "GAP_IN_PEAK", $"The peak rests on a line drawn across a gap from {gap.From:0} to {gap.To:0} s.");
        }
    }

    private Series FindResiduals()
    {
        var last = input.Vo2.Between(Math.Min(climb.End - NoiseSeconds, peak.From), Math.Max(climb.End, peak.To));
        return last with
        {
            Values = [.. last.Times.Select((time, i) => last.Values[i] - StraightLine.Smooth(last, time, reach: 60))],
        };
    }

    /// <summary>As for noise that carries over from each breath to the next.</summary>
    private double ErrorOfMean(double from, double to)
    {
        var residuals = Residuals.Values;
        var scatter = residuals.Sum(value => value * value);
        var lagOne = Math.Clamp(residuals.Zip(residuals.Skip(1), (one, next) => one * next).Sum() / scatter, 0.2, 0.95);
        var independent = Math.Max(input.Vo2.Between(from, to).Count * (1 - lagOne) / (1 + lagOne), 1);
        return scatter > 0 ? Math.Sqrt(scatter / (residuals.Length - 4) / independent) : 0;
    }

    /// <summary>Breaths are those of VO2, so another device's channel is averaged over as many seconds.</summary>
    private double? Highest(string name) =>
        input.Find(name)?.Between(climb.Start, Math.Max(climb.End, peak.To)) is { Count: > 0 } series
            ? (average.IsOfBreaths && name is "hr" ? new(Math.Max((int)(peak.To - peak.From), 1), false) : average)
                .Highest(series)?.Mean
            : null;

    private double? LastMean(Series? series) =>
        series is null ? null : StraightLine.Fit(series, climb.End - 30, climb.End).MeanY;
}
