using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>Turns a threshold's VO2 into the constant work rates that later visits use.</summary>
internal sealed class WorkRates(RampInput input, Climb climb, Series work, RampOptions options)
{
    private const double StepShare = 0.8, SequenceShare = 0.9;

    /// <param name="time">That of the threshold, if the climb passed it.</param>
    /// <param name="peakRate">Null where the test stopped early.</param>
    /// <returns>Null where VO2 did not rise with the work rate.</returns>
    public RampWorkRates? From(Estimate threshold, double? time, double? peakRate, Notices notices)
    {
        if (Gain() is not (> 0 and var gain))
        {
            return null;
        }

        var anchor = time ?? climb.Start;
        var rateThere = StraightLine.Smooth(work, anchor - options.ResponseTime, reach: 30);
        double RateFor(double vo2) => rateThere + (vo2 - climb.Vo2At(anchor)) / gain;

        var rates = new RampWorkRates
        {
            Channel = work.Name,
            Threshold = Mapped(threshold, RateFor),
            ModerateStep = Mapped(threshold, vo2 => RateFor(StepShare * vo2)),
            ModerateSequence = Mapped(threshold, vo2 => RateFor(SequenceShare * vo2)),
            HeavyStep = peakRate > RateFor(threshold.Value)
                ? Mapped(threshold, vo2 => double.Lerp(RateFor(vo2), peakRate.Value, options.HeavyShare / 100))
                : null,
        };
        if (work.Name is "speed" && input.Find("grade") is { } grade)
        {
            rates.Grade = grade.At([anchor - options.ResponseTime])[0];
        }

        if (StepShare * threshold.Value < climb.LowestVo2 - 0.02 * climb.HighestVo2)
        {
            notices.Check(
                "WORK_RATE_EXTRAPOLATED",
                $"The climb began at {climb.LowestVo2:0} mL/min, above 80% of the threshold, so the moderate "
                + "work rates come from extending its line downwards. Try them before a visit relies on them.");
        }

        return rates.Threshold is null ? null : rates;
    }

    /// <summary>VO2 against the earlier work rate, without the warm-up or the top, where VO2 may level off.</summary>
    private double Gain()
    {
        double TimeAt(double share) => climb.TimeOf(double.Lerp(climb.LowestVo2, climb.HighestVo2, share));

        var vo2 = input.Binned(input.Vo2).Between(TimeAt(0.1), TimeAt(0.8));
        double[] rates =
            [.. vo2.Times.Select(time => StraightLine.Smooth(work, time - options.ResponseTime, reach: 30))];
        return StraightLine.Fit(rates, vo2.Values).Slope;
    }

    /// <param name="rateFor">A rising straight line.</param>
    private Estimate? Mapped(Estimate vo2, Func<double, double> rateFor)
    {
        var rate = new Estimate { Value = rateFor(vo2.Value), Unit = work.Unit };
        if (vo2.HasLow)
        {
            (rate.Low, rate.High) = (Math.Max(rateFor(vo2.Low), 0), rateFor(vo2.High));
            rate.StandardError = rateFor(vo2.Value + vo2.StandardError) - rate.Value;
        }

        return rate.Value > 0 ? rate : null;
    }
}
