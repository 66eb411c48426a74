using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Models.Piecewise;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Results;

/// <summary>What could mislead a reader of a fit, each with its remedy.</summary>
internal static class FitWarnings
{
    /// <summary>After this many time constants a rise is 98% complete.</summary>
    private const double SteadyAfterTaus = 4;

    public static IEnumerable<string> Of(FitKineticsResponse fit, FitOutcome outcome) =>
    [
        .. fit.ActiveBounds.Select(bound => OfBound(fit, outcome, bound)),
        .. Unidentifiable(fit, outcome),
        .. OfPrimaryPhase(fit, fit.Phases[outcome.Primary]),
        .. OfModel(fit, outcome),
        .. OfData(fit, outcome),
    ];

    private static string OfBound(FitKineticsResponse fit, FitOutcome outcome, ActiveBound bound)
    {
        var phase = fit.Phases[bound.Phase];
        var rests = $"The {bound.Parameter} of {Title(phase)} rests on its bound of {bound.Value:0.##}";
        var (rise, field) = (phase.RiseByEnd, $"`{bound.Option.TrimStart('-').Replace('-', '_')}`");
        return bound switch
        {
            { Parameter: "amplitude" } => $"{rests}: the data do not show this phase. Use a simpler `model`.",
            { Option: "" } => $"{rests} s, the end of the starts that the model allows.",
            { Parameter: "tau" } when phase.Name is "slow" && bound.Value == outcome.Phases[bound.Phase].Tau.High =>
                $"{rests} s ({field}), so it is a straight line and its amplitude means little. Report its rise "
                + $"by {fit.WindowEnd:0} s: {rise.Value:G4} {rise.Unit}.",
            _ => $"{rests} s, so the other estimates depend on that bound. Move it with {field}.",
        };
    }

    /// <summary>Those with no interval, or one that runs into a bound of tau or spans a factor of ten.</summary>
    private static IEnumerable<string> Unidentifiable(FitKineticsResponse fit, FitOutcome outcome)
    {
        foreach (var (phase, bounds) in fit.Phases.Zip(outcome.Phases))
        {
            var (amplitude, tau) = (phase.Amplitude, phase.Tau);
            var tauIsOpen = !tau.HasLow || bounds.Tau.IsActiveAt(tau.Low) || bounds.Tau.IsActiveAt(tau.High);
            string[] names =
            [
                .. If(!amplitude.HasLow || amplitude.Low / amplitude.High is < 0.1 or > 10, "amplitude"),
                .. If(!bounds.Delay.IsFixed && !phase.Delay.HasLow && phase.Delay.Value != 0, "delay"),
                .. If(!bounds.Tau.IsFixed && (tauIsOpen || tau.High > 10 * tau.Low), "tau"),
            ];
            if (names.Length > 0)
            {
                yield return $"Not identifiable from these data: the {string.Join(" and ", names)} of {Title(phase)}. "
                    + "Pool more repeats, or fit fewer phases.";
            }
        }
    }

    private static IEnumerable<string> OfPrimaryPhase(FitKineticsResponse fit, KineticsPhase primary)
    {
        var (options, tau) = (fit.Options, primary.Tau);
        var steady = primary.Delay.Value + SteadyAfterTaus * tau.Value;
        var risesWithWork = options.IsVo2() || options.Quantity() is "vco2" or "ve" or "hr" or "cardiac_output";
        var falls = fit.EndValue.Value < fit.Baseline.Value;
        return
        [
            .. If(
                fit.RepeatsNeeded > options.Onsets.Count,
                $"The interval of tau is wider than ±{options.TargetHalfWidth} s ({tau.Low:0.#} to {tau.High:0.#} s). "
                + $"About {fit.RepeatsNeeded} repeats in all would bring it under that."),
            .. If(
                fit.WindowEnd < steady,
                $"The window ends at {fit.WindowEnd:0} s, short of the steady state at about {steady:0} s, so the "
                + "amplitude is extrapolated. Raise `duration` if the step lasts longer."),
            .. If(
                risesWithWork && falls == (options.Direction is "on"),
                $"{options.Channel} {(falls ? "falls" : "rises")} after the onset, against `direction` "
                + $"{options.Direction}. Check `onsets` and `direction`."),
        ];
    }

    private static IEnumerable<string> OfModel(FitKineticsResponse fit, FitOutcome outcome)
    {
        if (Array.FindIndex(outcome.Comparison, row => row.Chosen) is var chosen and > 0)
        {
            var (row, simpler) = (outcome.Comparison[chosen], outcome.Comparison[chosen - 1]);
            var left = outcome.Noise!.Window.DegreesOfFreedom;
            var p =
                ModelChoice.TailOfF(row.F / outcome.Noise.Inflation, row.ParameterCount - simpler.ParameterCount, left);
            if (p > 0.01)
            {
                yield return $"Corrected AIC chose {row.PhaseCount} phases, but the evidence is weak "
                    + $"(p = {p:0.##} once "
                    + "serial correlation is allowed for): a search finds such a phase in noise alone quite often.";
            }
        }

        if (fit.Diagnostics is { HasRunsP: true, RunsP: < 0.001, Rmse: var rmse } && !Averaging.IsAsked(fit.Options)
            && fit.Model is "mono" && fit.Options.Model is "mono" && rmse > 1e-6 * Math.Abs(fit.EndValue.Value))
        {
            yield return "The residuals fail the runs test: the noise is correlated, or a phase is missing. "
                + "`model` auto looks for a slow component.";
        }

        if (outcome.Fit.Piecewise && outcome.Points.Count > PiecewiseModel.MaxSearchPoints)
        {
            yield return $"The starts were searched among {PiecewiseModel.MaxSearchPoints:N0} times, "
                + "not every sample's.";
        }
    }

    private static IEnumerable<string> OfData(FitKineticsResponse fit, FitOutcome outcome)
    {
        var options = fit.Options;
        var ends = outcome.Kept.Where(breath => breath.Time > fit.WindowStart).ToLookup(b => b.Repeat, b => b.Time);
        var cut = options.Onsets.Where((_, repeat) => ends[repeat].DefaultIfEmpty().Max() < 0.75 * fit.WindowEnd)
            .ToList();
        var before = outcome.Kept.Where(breath => breath.Time <= 0).OrderBy(breath => breath.Time).ToArray().Values();
        var (early, late) = (before[..(before.Length / 2)], before[(before.Length / 2)..]);
        var (drift, error) =
            (late.Mean() - early.Mean(), Math.Sqrt(2 * (early.Variance() + late.Variance()) / before.Length));
        return
        [
            .. If(cut.Count > 0, $"The data stop early in the steps at {string.Join(", ", cut.Take(10))} s."),
            .. If(
                options.EndRule is "fixed" && fit.WindowEnd < 0.9 * options.Duration,
                $"The data end {fit.WindowEnd:0} s after the onset, short of the {options.Duration} s asked for."),
            .. If(
                Math.Abs(drift) > 4 * error
                && Math.Abs(drift) > 0.05 * Math.Abs(fit.EndValue.Value - fit.Baseline.Value),
                $"The baseline is not steady: its halves differ by {Math.Abs(drift):G3} {fit.Baseline.Unit}. "
                + "Check `onsets`, or lower `baseline`."),
        ];
    }

    private static string[] If(bool holds, string text) => holds ? [text] : [];

    private static string Title(KineticsPhase phase) =>
        phase.Name switch { "cardiodynamic" => "phase I", "primary" => "phase II", _ => "the slow component" };
}
