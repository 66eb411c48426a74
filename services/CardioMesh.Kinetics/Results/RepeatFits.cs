using CardioMesh.Core.Numerics;
using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Results;

/// <summary>Each repeat's own phase II, and which of them disagree with the rest.</summary>
internal static class RepeatFits
{
    private const double CriticalZ = 3;

    /// <summary>One person's repeats differ from day to day by up to about this share, however exact each is.</summary>
    private const double UsualShare = 0.2;

    public static List<KineticsRepeat> Of(
        FitOutcome outcome, Steps steps, string unit, Notices warnings, CancellationToken cancellation)
    {
        var repeats =
            steps.Repeats.ConvertAll(one => new KineticsRepeat { Recording = one.Recording, Onset = one.Onset });
        if (repeats.Count < 2 || outcome.Noise is null || outcome.Fit.Piecewise)
        {
            return repeats;
        }

        var isFromStart = outcome.BaselineCount == 0;
        var inside =
            outcome.Kept.Where(breath => breath.Time <= outcome.WindowEnd && (breath.Time > 0 || !isFromStart));
        foreach (var own in inside.GroupBy(breath => breath.Repeat))
        {
            Fit(repeats[own.Key], new Transition([.. own], outcome.WindowStart), outcome, unit, cancellation);
        }

        var fitted = repeats.FindAll(repeat => repeat.Amplitude is not null);
        foreach (var repeat in fitted)
        {
            var others = fitted.FindAll(other => !ReferenceEquals(other, repeat));
            var finding = Disagreement("amplitude", repeat, others, one => one.Amplitude)
                ?? Disagreement("mean response time", repeat, others, one => one.MeanResponseTime);
            var name = $"The repeat at {repeat.Onset:0.#} s{(repeat.Recording is "" ? "" : $" in {repeat.Recording}")}";
            repeat.Outlier = finding is not null && others.Count > 1;
            if (finding is not null && (repeat.Outlier || ReferenceEquals(repeat, fitted[^1])))
            {
                warnings.Check(
                    repeat.Outlier ? "OUTLYING_REPEAT" : "REPEATS_DISAGREE",
                    $"{name} has {finding}. Look at it, and if it is faulty leave it out, as with `exclude`.");
            }
        }

        return repeats;
    }

    private static void Fit(
        KineticsRepeat repeat, Transition transition, FitOutcome outcome, string unit, CancellationToken cancellation)
    {
        var (points, pooled, primary) = (FitPoints.Of(transition), outcome.Fit.Best, outcome.Primary);
        if (!points.Support(3 * outcome.Phases.Length + 4))
        {
            return;
        }

        Bounds[] bounds = [.. pooled.Bounds];
        bounds[Curve.Baseline] = points.Baseline is { } mean ? Bounds.Fixed(mean) : Bounds.None;
        foreach (var other in Enumerable.Range(0, outcome.Phases.Length).Where(phase => phase != primary))
        {
            bounds[Curve.Delay(other)] = Bounds.Fixed(pooled.Parameters[Curve.Delay(other)]);
            bounds[Curve.Tau(other)] = Bounds.Fixed(pooled.Parameters[Curve.Tau(other)]);
        }

        var fit = new CurveFit(pooled with { Bounds = bounds }, Piecewise: false, []).Refit(points, cancellation);
        var noise = new BreathNoise(transition, fit, outcome.Noise!.Window.Correlation);
        var uncertainty = new Uncertainty(transition, points, fit, noise, cancellation);
        repeat.Amplitude = Of(Quantity.Parameter(Curve.Amplitude(primary)), unit);
        repeat.Tau = Of(Quantity.Parameter(Curve.Tau(primary)), "s");
        repeat.MeanResponseTime = Of(Quantity.MeanResponseTime(primary), "s");

        Estimate Of(Quantity quantity, string itsUnit) => uncertainty.Error(quantity) is { } error
            ? Estimates.Of(quantity.At(fit.Curve), error.StandardError, error.DegreesOfFreedom, itsUnit)
            : Estimates.ValueOnly(quantity.At(fit.Curve), itsUnit);
    }

    /// <summary>It must be far from the median of the others, and from most of them one by one.</summary>
    private static string? Disagreement(
        string quantity, KineticsRepeat repeat, List<KineticsRepeat> others, Func<KineticsRepeat, Estimate> of)
    {
        var (own, usual) = (of(repeat), others.Select(other => of(other).Value).Median());
        var apart = others.Select(of).Count(other => own.HasStandardError && other.HasStandardError
            && Math.Abs(own.Value - other.Value) > CriticalZ * double.Hypot(own.StandardError, other.StandardError));
        return 2 * apart > others.Count && Math.Abs(own.Value - usual) > UsualShare * Math.Abs(usual)
            ? $"{quantity} {own.Value:G4} {own.Unit}, against {usual:G4} in the other{(others.Count > 1 ? "s" : "")}"
            : null;
    }
}
