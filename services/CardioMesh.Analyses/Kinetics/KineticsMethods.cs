using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Kinetics;

/// <summary>The methods paragraph of one kinetics fit: what was done to these data, and nothing that was not.</summary>
internal static class KineticsMethods
{
    private const string Rise = "A (1 − exp(−(t − TD)/τ))";

    public static string Of(FitKineticsResponse fit)
    {
        string[] procedure = fit.Options.Preset is "whippr" ? [Whippr(fit)] : Standard(fit);
        string[] sentences = [Data(fit), .. procedure, Derived(fit)];
        return string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
    }

    public static string NameOfFit(FitKineticsResponse fit) =>
        fit.HasSlowComponentProbability ? "averaged fit" : $"{fit.Model} fit";

    public static string Samples(KineticsOptions options) =>
        options.Channel is "vo2" or "vo2_kg" or "vco2" or "vco2_kg" or "ve" or "avo2diff" ? "breaths" : "samples";

    public static string Repeats(KineticsOptions options) =>
        $"{options.Onsets.Count} {options.Direction}-transition{(options.Onsets.Count == 1 ? "" : "s")}";

    private static string[] Standard(FitKineticsResponse fit) =>

    [
        Excluded(fit.Options),
        Cleaning(fit),
        Averaging(fit.Options),
        Baseline(fit),
        Window(fit),
        .. fit.HasSlowComponentProbability ? [ModelAverage(fit)] : new[] { Model(fit), Choice(fit), Intervals(fit) },
    ];

    private static string Excluded(KineticsOptions options) => options.Exclude.Count == 0
        ? ""
        : $"The {Samples(options)} at {string.Join(", ", options.Exclude.Select(span => $"{span.From}–{span.To}"))} s "
            + "were left out by hand.";

    private static string ModelAverage(FitKineticsResponse fit) =>
        $"Curves of one term {Rise} and of two were averaged by their Bayesian evidence, a slow component being as "
        + $"likely as not beforehand (phase II: TD {Range(fit.Options.DelayBounds)}, τ {Range(fit.Options.TauBounds)}, "
        + "under weakly informative priors). The noise's variance was raised for serial correlation, estimated by "
        + $"restricted maximum likelihood (lag-one correlation {fit.Diagnostics.SerialCorrelation:0.00}). Estimates "
        + "are posterior means with central 95% intervals. The probability of a slow component was "
        + $"{fit.SlowComponentProbability:0.00}.";

    private static string Data(FitKineticsResponse fit)
    {
        var source = fit.OnsetSource switch
        {
            "given" => "",
            "markers" => ", taken from the recording's markers",
            "response" => ", inferred from the response itself",
            var channel => $", found as steps in {channel}",
        };
        var onsets = string.Join(", ", fit.Options.Onsets.Select(onset => $"{onset:0.##}"));
        return $"{ChannelText.Symbol(fit.Options.Channel)} of {Repeats(fit.Options)} (at {onsets} s{source}) "
            + $"was analysed with CardioMesh, kinetics version {fit.Provenance.AlgorithmVersion}.";
    }

    private static string Whippr(FitKineticsResponse fit) =>
        $"Following the moderate-domain procedure of whippr 0.1.4, {fit.Diagnostics.DroppedCount} "
        + "breaths outside the 95% "
        + "prediction band of their baseline or work phase were dropped; each repeat was interpolated to 1 s, and the "
        + "repeats were averaged and binned to 5 s. The baseline was the mean of the bins from "
        + $"−{fit.Options.Baseline} "
        + $"to 0 s, and {Rise} above it was fitted by unbounded least squares to the bins from {fit.WindowStart} to "
        + $"{fit.WindowEnd} s. The 95% intervals are asymptotic and take the bins as independent.";

    private static string Cleaning(FitKineticsResponse fit) => fit.Options.KeepErrant
        ? $"No {Samples(fit.Options)} were dropped."
        : $"Errant {Samples(fit.Options)}, outside the 99.7% prediction band of a robust fit, were dropped "
            + $"(n = {fit.Diagnostics.DroppedCount}).";

    private static string Averaging(KineticsOptions options)
    {
        string[] steps =
        [
            options.HasMovingAverage ? $"smoothed by a moving average of {options.MovingAverage}" : "",
            options.Interpolate ? "interpolated linearly to 1 s" : "",
            options.Onsets.Count == 1 ? "" : options.Ensemble ? "ensemble-averaged" : "pooled over the repeats",
            options.HasBin ? $"averaged in bins of {options.Bin} s" : "",
        ];
        var averaged = options.HasMovingAverage || options.Interpolate || options.HasBin;
        var done = string.Join(", then ", steps.Where(step => step.Length > 0));
        return averaged
            ? $"The {Samples(options)} were {done}."
            : $"The raw {Samples(options)} were {(done is "" ? "used" : done)} without interpolation or averaging.";
    }

    private static string Baseline(FitKineticsResponse fit) =>
        fit.Options.StartRule is "turning-point"
            ? "The rise was taken to start at the signal's first turning point, from a fitted level."
        : fit.Diagnostics.BaselineFitted
            ? $"The baseline was fitted with the curve, to points that included {fit.Diagnostics.BaselineCount} "
                + "at or before the onset."
            : $"The baseline was the mean of the {fit.Diagnostics.BaselineCount} {Samples(fit.Options)} in the "
                + $"{fit.Options.Baseline} s up to the onset.";

    private static string Window(FitKineticsResponse fit)
    {
        var start = fit.Options.StartRule is "avo2-break" ? ", the break in arteriovenous O₂ difference," : "";
        var end = fit.WindowEnd >= fit.Options.Duration ? "" : fit.Options.EndRule switch
        {
            "tau-drift" => ", the window having been grown until τ drifted or the data ended",
            "thb-rise" => ", where total haemoglobin started to rise or else the data ended",
            _ => "",
        };
        return $"The fit ran over {fit.Diagnostics.PointCount} points, after {fit.WindowStart:0.#} s{start} and up to "
            + $"{fit.WindowEnd:0.#} s{end}.";
    }

    private static string Model(FitKineticsResponse fit)
    {
        var (options, count) = (fit.Options, fit.Phases.Count);
        if (fit.Model is not "piecewise")
        {
            var terms = count == 1 ? "one term" : $"{count} added terms";
            return $"The baseline plus {terms} {Rise}, zero before TD, was fitted by least squares "
                + "with a deterministic "
                + $"search over the whole of the bounds ({string.Join("; ", fit.Phases.Select(Bounds))}).";
        }

        KineticsBounds[] taus = count == 1
            ? [options.TauBounds]
            : [options.Phase1TauBounds, options.TauBounds, options.SlowTauBounds];
        var search = options.Search is "stochastic"
            ? $"their stochastic search ({options.Draws} draws, seed {options.Seed})"
            : "a deterministic search over the sample times allowed";
        return $"The piecewise model of Lima and Sampaio (2010), with {count} of up to three phases "
            + $"{Rise}, each frozen when the next begins, was fitted by least squares (τ within "
            + $"{string.Join(", ", taus[..count].Select(Range))}), "
            + $"the starts by {search}.";

        string Bounds(KineticsPhase phase)
        {
            var (delay, tau) = phase.Name switch
            {
                "cardiodynamic" => (options.Phase1DelayBounds, options.Phase1TauBounds),
                "slow" => (options.SlowDelayBounds, options.SlowTauBounds),
                _ => (options.StartRule is "turning-point" ? null : options.DelayBounds, options.TauBounds),
            };
            return $"{KineticsTables.Title(phase)}: {(delay is null ? "" : $"TD {Range(delay)}, ")}τ {Range(tau)}";
        }
    }

    private static string Choice(FitKineticsResponse fit) => fit.Comparison.Count == 0
        ? ""
        : $"The number of phases was chosen from 1 to {fit.Comparison[^1].PhaseCount} by corrected AIC on the raw "
            + $"{Samples(fit.Options)}; the intervals do not allow for that choice.";

    private static string Intervals(FitKineticsResponse fit) =>
        $"Standard errors were propagated from the noise of the raw {Samples(fit.Options)}, those of "
        + "the baseline included, "
        + "allowing for serial correlation estimated by restricted maximum likelihood (lag-one correlation "
        + $"{fit.Diagnostics.SerialCorrelation:0.00}). The 95% intervals are profiles of the sum of squares, with the "
        + "threshold scaled to those errors"
        + (fit.Phases.Count > 1 ? " and, for phases other than phase II, set for two parameters." : ".");

    private static string Derived(FitKineticsResponse fit) =>
        "The mean response time is TD + τ of phase II."
        + (fit.Gain is null ? "" : $" The gain is the amplitude up to phase II over the step of {fit.StepWatts:0} W.")
        + (fit.OxygenDeficit is null
            ? ""
            : $" The O₂ {(fit.Options.Direction is "off" ? "excess" : "deficit")} is the area "
                + "between phase II's steady state and the curve up to that phase.");

    private static string Range(KineticsBounds bounds) => $"{bounds.Low:0.##}–{bounds.High:0.##} s";
}
