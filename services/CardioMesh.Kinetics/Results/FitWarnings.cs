using CardioMesh.Core.Results;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Models.Piecewise;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Results;

/// <summary>What could mislead a reader of a fit, each with its remedy.</summary>
internal sealed class FitWarnings(FitKineticsResponse fit, FitOutcome outcome, Notices warnings)
{
    /// <summary>After this many time constants a rise is 98% complete.</summary>
    private const double SteadyAfterTaus = 4;

    private const int MostPracticalRepeats = 30;

    private KineticsOptions Options => fit.Options;

    public void AddAll()
    {
        fit.ActiveBounds.ToList().ForEach(OfBound);
        Enumerable.Range(0, fit.Phases.Count).ToList().ForEach(OfUnidentifiable);
        OfDirection();
        OfPrecision(fit.Phases[outcome.Primary]);
        OfStart(fit.Phases[outcome.Primary]);
        OfModel();
        OfData();
    }

    private static string Title(KineticsPhase phase) =>
        phase.Name switch { "cardiodynamic" => "phase I", "primary" => "phase II", _ => "the slow component" };

    private void OfBound(ActiveBound bound)
    {
        var phase = fit.Phases[bound.Phase];
        var rests = $"The {bound.Parameter} of {Title(phase)} rests on its bound of {bound.Value:0.##}";
        var (rise, field) = (phase.RiseByEnd, $"`{bound.Option.TrimStart('-').Replace('-', '_')}`");
        Action<string, string> warn =
            bound.Parameter is "tau" && bound.Phase == outcome.Primary ? warnings.DoNotUse : warnings.Check;
        warn("ON_BOUND", bound switch
        {
            { Parameter: "amplitude" } => $"{rests}: the data do not show this phase. Use a simpler `model`.",
            { Option: "" } => $"{rests} s, the end of the starts that the model allows.",
            { Parameter: "tau" } when phase.Name is "slow" && bound.Value == outcome.Phases[bound.Phase].Tau.High =>
                $"{rests} s ({field}), so it is a straight line and its amplitude means little. Report its rise "
                + $"by {fit.WindowEnd:0} s: {rise.Value:G4} {rise.Unit}.",
            _ => $"{rests} s, so the other estimates depend on that bound. Move it with {field}.",
        });
    }

    /// <summary>Those with no interval, or one that runs into a bound of tau or spans a factor of ten.</summary>
    private void OfUnidentifiable(int index)
    {
        var (phase, bounds) = (fit.Phases[index], outcome.Phases[index]);
        var (amplitude, tau) = (phase.Amplitude, phase.Tau);
        var tauIsOpen = !tau.HasLow || bounds.Tau.IsActiveAt(tau.Low) || bounds.Tau.IsActiveAt(tau.High);
        (string Name, bool IsOpen)[] parameters =
        [
            ("amplitude", !amplitude.HasLow || amplitude.Low / amplitude.High is < 0.1 or > 10),
            ("delay", !bounds.Delay.IsFixed && !phase.Delay.HasLow && phase.Delay.Value != 0),
            ("tau", !bounds.Tau.IsFixed && (tauIsOpen || tau.High > 10 * tau.Low)),
        ];
        if (string.Join(" and ", parameters.Where(one => one.IsOpen).Select(one => one.Name)) is not "" and var names)
        {
            Action<string, string> warn = index == outcome.Primary ? warnings.DoNotUse : warnings.Note;
            warn(
                "NOT_IDENTIFIABLE",
                $"Not identifiable from these data: the {names} of {Title(phase)}. "
                + "Pool more repeats, or fit fewer phases.");
        }
    }

    private void OfDirection()
    {
        var fallsWithWork = Options.Quantity() is "tsi";
        var isKnown = fallsWithWork || Options.IsVo2()
            || Options.Quantity() is "vco2" or "ve" or "hr" or "cardiac_output" or "hhb";
        var falls = fit.EndValue.Value < fit.Baseline.Value;
        if (isKnown && (falls != fallsWithWork) == (Options.Direction is "on"))
        {
            warnings.Check(
                "WRONG_DIRECTION",
                $"{Options.Channel} {(falls ? "falls" : "rises")} after the onset, against `direction` "
                + $"{Options.Direction}. It was fitted as it is. Check `onsets` and `direction`.");
        }
    }

    private void OfPrecision(KineticsPhase primary)
    {
        var (tau, steady) = (primary.Tau, primary.Delay.Value + SteadyAfterTaus * primary.Tau.Value);
        if (fit.RepeatsNeeded > Options.Onsets.Count)
        {
            warnings.Note(
                "WIDE_INTERVAL",
                $"The interval of tau is wider than ±{Options.TargetHalfWidth} s ({tau.Low:0.#} to {tau.High:0.#} s). "
                + (fit.RepeatsNeeded <= MostPracticalRepeats
                    ? $"About {fit.RepeatsNeeded} repeats in all would bring it under that."
                    : "No practical number of repeats would bring it under that."));
        }

        if (fit.WindowEnd < steady)
        {
            warnings.Check(
                "SHORT_WINDOW",
                $"The window ends at {fit.WindowEnd:0} s, short of the steady state at about {steady:0} s, so the "
                + "amplitude is extrapolated. Raise `duration` if the step lasts longer.");
        }
    }

    /// <summary>A muscle has no phase I, and much of its response is over within the time that VO2 leaves out.</summary>
    private void OfStart(KineticsPhase primary)
    {
        var missed = 1 - Math.Exp((primary.Delay.Value - fit.WindowStart) / primary.Tau.Value);
        if (Options.IsNirs() && Options.StartRule is "fixed" && missed > 0.25)
        {
            warnings.Check(
                "RISE_LEFT_OUT",
                $"The first {fit.WindowStart:0} s are not fitted, but {Options.Channel} has made {100 * missed:0}% of "
                + "its change by then, so tau describes only the rest. Set `start_rule` to turning-point.");
        }
    }

    private void OfModel()
    {
        if (outcome.Fit.Piecewise && Array.FindIndex(outcome.Comparison, row => row.Chosen) is var chosen and > 0)
        {
            var (row, simpler) = (outcome.Comparison[chosen], outcome.Comparison[chosen - 1]);
            var (added, left) = (row.ParameterCount - simpler.ParameterCount, outcome.Noise!.Window.DegreesOfFreedom);
            if (ModelChoice.TailOfF(row.F / outcome.Noise.Inflation, added, left) is > 0.01 and var p)
            {
                warnings.Check(
                    "WEAK_PHASE",
                    $"Corrected AIC chose {row.PhaseCount} phases, but the evidence is weak (p = {p:0.##} once "
                    + "serial correlation is allowed for): a search finds such a phase in noise alone quite often.");
            }
        }

        if (fit is { Model: "mono", Options.Model: "mono", Diagnostics: { HasRunsP: true, RunsP: < 0.001 } }
            && !Averaging.IsAsked(Options) && fit.Diagnostics.Rmse > 1e-6 * Math.Abs(fit.EndValue.Value))
        {
            warnings.Note(
                "RESIDUAL_RUNS",
                "The residuals fail the runs test. The intervals allow for correlated noise, but not for a curve of "
                + "another shape, so look at the figure.");
        }

        if (outcome.Fit.Piecewise && outcome.Points.Count > PiecewiseModel.MaxSearchPoints)
        {
            warnings.Note(
                "SEARCH_THINNED",
                $"The starts were searched among {PiecewiseModel.MaxSearchPoints:N0} times, not every sample's.");
        }
    }

    private void OfData()
    {
        var ends = new double[Options.Onsets.Count];
        foreach (var breath in outcome.Kept)
        {
            ends[breath.Repeat] = Math.Max(ends[breath.Repeat], breath.Time);
        }

        if (Options.Onsets.Where((_, repeat) => ends[repeat] < 0.75 * fit.WindowEnd).ToList() is [_, ..] cut)
        {
            warnings.Check(
                "DATA_END_EARLY", $"The data stop early in the steps at {string.Join(", ", cut.Take(10))} s.");
        }

        if (Options.EndRule is "fixed" && fit.WindowEnd < 0.9 * Options.Duration)
        {
            warnings.Note(
                "WINDOW_SHORTENED",
                $"The data end {fit.WindowEnd:0} s after the onset, short of the {Options.Duration} s asked for.");
        }

        var before = Array.FindAll(outcome.Kept, breath => breath.Time <= 0).ByTime().Values();
        var (early, late) = (before[..(before.Length / 2)], before[(before.Length / 2)..]);
        var drift = Math.Abs(late.Mean() - early.Mean());
        if (Options.StartRule is not "turning-point"
            && drift > 4 * Math.Sqrt(2 * (early.Variance() + late.Variance()) / before.Length)
            && drift > 0.05 * Math.Abs(fit.EndValue.Value - fit.Baseline.Value))
        {
            warnings.Check(
                "UNSTEADY_BASELINE",
                $"The baseline is not steady: its halves differ by {drift:G3} {fit.Baseline.Unit}. "
                + "Check `onsets`, or lower `baseline`.");
        }
    }
}
