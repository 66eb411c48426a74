using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Results;

/// <summary>Derives all that a response holds, but its warnings, from a fitted curve.</summary>
internal sealed class ResponseBuilder(FitOutcome outcome, Series series, Steps steps, KineticsOptions options)
{
    private const int MaxDropped = 2000;
    private const int MaxResiduals = 5000;
    private const double SecondsPerMinute = 60;

    public FitKineticsResponse Build(double? stepWatts)
    {
        double[] residuals = [.. outcome.Points.Values.Zip(outcome.Fitted, (value, fitted) => value - fitted)];
        var response = new FitKineticsResponse
        {
            Model = outcome.Model,
            Options = options,
            Baseline = Baseline(),
            Phases = { outcome.Phases.Select((_, index) => Phase(index)) },
            MeanResponseTime = outcome.Intervals.Estimate(Quantity.MeanResponseTime(outcome.Primary), "s"),
            EndValue = outcome.Intervals.Estimate(Quantity.Level(outcome.WindowEnd), series.Unit),
            OxygenDeficit = options.IsVo2() ? Deficit() : null,
            Rss = outcome.Fit.Best.Rss,
            WindowStart = outcome.WindowStart,
            WindowEnd = outcome.WindowEnd,
            ActiveBounds = { ActiveBounds() },
            Comparison = { outcome.Comparison },
            Dropped = { Dropped() },
            Residuals = { PlotData.Thin(residuals, MaxResiduals) },
            ResidualTimes = { PlotData.Thin(outcome.Points.Times, MaxResiduals) },
            Diagnostics = Goodness.Of(outcome, residuals),
            Plot = PlotData.Of(outcome),
        };
        if (outcome.SlowProbability is { } probability)
        {
            response.SlowComponentProbability = probability;
        }

        if (stepWatts is { } watts)
        {
            var amplitude = outcome.Primary == 0
                ? response.Phases[0].Amplitude
                : outcome.Intervals.Estimate(Quantity.AmplitudeUpTo(outcome.Primary), series.Unit);
            (response.StepWatts, response.Gain) = (watts, amplitude.Times(1 / watts, $"{series.Unit}/W"));
        }

        if (response.Phases[outcome.Primary].Tau is { HasLow: true } tau)
        {
            response.RepeatsNeeded =
                RepeatPlanner.Needed(options.Onsets.Count, HalfWidth(tau), options.TargetHalfWidth);
        }

        return response;
    }

    /// <summary>A mean of samples has Student's interval; only a fitted baseline needs a profile.</summary>
    private Estimate Baseline()
    {
        var quantity = Quantity.Parameter(Curve.Baseline);
        return outcome is { Points.Baseline: { } mean, SlowProbability: null }
            && outcome.Intervals.Error(quantity) is { } error
            ? Estimates.Of(mean, error.StandardError, error.DegreesOfFreedom, series.Unit)
            : outcome.Intervals.Estimate(quantity, series.Unit);
    }

    private KineticsPhase Phase(int index)
    {
        return new KineticsPhase
        {
            Name = index < outcome.Primary ? "cardiodynamic" : index == outcome.Primary ? "primary" : "slow",
            Amplitude = Of(Quantity.Parameter(Curve.Amplitude(index)), series.Unit),
            Delay = Of(Quantity.Parameter(Curve.Delay(index)), "s"),
            Tau = Of(Quantity.Parameter(Curve.Tau(index)), "s"),
            RiseByEnd = Of(Quantity.Rise(index, outcome.WindowEnd), series.Unit),
        };

        Estimate Of(Quantity quantity, string unit) =>
            outcome.Intervals.Estimate(index == outcome.Primary ? quantity : quantity.AsMinor(), unit);
    }

    private Estimate Deficit()
    {
        var area = outcome.Intervals.Estimate(Quantity.Deficit(outcome.Primary), "");
        return area.Times((area.Value < 0 ? -1 : 1) / SecondsPerMinute, series.Unit.Replace("/min", ""));
    }

    /// <summary>An interval that a bound cuts short would promise too much.</summary>
    private double HalfWidth(Estimate tau)
    {
        var (bounds, half) = (outcome.Phases[outcome.Primary].Tau, (tau.High - tau.Low) / 2);
        return bounds.IsActiveAt(tau.Low) || bounds.IsActiveAt(tau.High) ? Math.Max(half, 2 * tau.StandardError) : half;
    }

    private IEnumerable<ActiveBound> ActiveBounds() =>
        from phase in Enumerable.Range(0, outcome.Phases.Length)
        from parameter in ((string Name, int Index)[])
            [("amplitude", Curve.Amplitude(phase)), ("delay", Curve.Delay(phase)), ("tau", Curve.Tau(phase))]
        let bound = outcome.BoundOf(parameter.Index)
        where bound is not null
        let liftable = parameter.Name is "tau" || (parameter.Name is "delay" && !outcome.Fit.Piecewise)
        select new ActiveBound
        {
            Phase = phase,
            Parameter = parameter.Name,
            Value = bound.Value,
            Option = liftable ? outcome.Phases[phase].Flag(parameter.Name) : "",
        };

    private IEnumerable<DroppedBreath> Dropped() =>
        outcome.Dropped.Take(MaxDropped).Select(breath => new DroppedBreath
        {
            Time = steps.Repeats[breath.Repeat].Input.Require(options.Channel)
                .Times[breath.Position - steps.Repeats[breath.Repeat].Shift],
            Value = breath.Value,
            Repeat = breath.Repeat + 1,
        });
}
