using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

/// <summary>A paragraph for a paper's methods, true to the options that were used.</summary>
internal static class FirMethods
{
    public static string Of(IdentifyFirResponse fit)
    {
        var options = fit.Options;
        string[] sentences =
        [
            $"The input ({options.Input}) and the output ({options.Output}) were put on a grid of {options.Step} s.",
            options.PerKg ? $"The output was divided by the body mass of {options.Mass} kg." : "",
            options.Median > 1 ? $"It was smoothed by a running median of {options.Median} points." : "",
            fit.Diagnostics.MissingRows > 0 ? $"Missing data cost {fit.Diagnostics.MissingRows:N0} rows." : "",
            $"An impulse response of {options.Order} lags and an offset were estimated by {Estimator(fit)}.",
            Start(fit),
            Tuning(fit),
            "The 95% intervals allow for the bias of any penalty and, through an autoregressive model of the "
            + "residuals, for serial correlation. The mean response time is the centroid of the impulse response, "
            + "with Fieller's interval.",
            fit.FirstOrder.GainEstimate is null
                ? ""
                : "A first-order model with a delay was also fitted, with Huber's loss (1.345 SD), to the output's own "
                    + "samples, or to their means where they were denser than the grid. Its mean response time is tau "
                    + "plus the delay, and its sandwich intervals allow for serial correlation in the same way.",
            "Fit is 100 (1 − |y − ŷ| / |y − mean y|) of the free-run simulation"
                + (fit.HasHeldOutFitPercent ? $", in-sample and on the last {options.Holdout} s." : ", in-sample."),
        ];
        return string.Join(' ', sentences.Where(sentence => sentence is not ""));
    }

    internal static string KernelName(string kernel) => kernel switch
    {
        "ss" => "stable spline",
        "tc" => "tuned/correlated",
        "dc" => "diagonal/correlated",
        _ => "diagonal",
    };

    private static string Start(IdentifyFirResponse fit) => (fit.Options, fit.Diagnostics.InitialTerms) switch
    {
        ({ DropInitial: true }, _) => "Rows that depend on input from before the record were dropped.",
        ({ InitialState: not "unknown" }, _) => "The input was taken to have been steady before the record.",
        (_, 0) => "The initial state was treated as unknown, and the data showed no transient from it.",
        (_, var terms) => $"The unknown initial state was fitted, without a penalty, as {terms} decaying "
            + $"exponential{(terms > 1 ? "s" : "")}, a number chosen by penalised likelihood.",
    };

    private static string Estimator(IdentifyFirResponse fit) => fit.Options.Estimator switch
    {
        "ls" => "least squares",
        "ridge" => "ridge regression",
        var name => $"least squares regularised by the {KernelName(fit.Hyperparameters.Kernel)} kernel"
            + (fit.Options.Kernel == "auto" ? " (the most likely of four)" : "")
            + (name == "kernel-l1" ? " and an L1 penalty" : ""),
    };

    private static string Tuning(IdentifyFirResponse fit)
    {
        var (options, used) = (fit.Options, fit.Hyperparameters);
        (string Text, bool IsUsed, bool IsFixed)[] parameters =
        [
            ($"c = {used.Scale:G4}", used.HasScale, options.HasScale),
            ($"λ = {used.Decay:G6}", used.HasDecay, options.HasDecay),
            ($"ρ = {used.Correlation:G6}", used.HasCorrelation, options.HasCorrelation),
            ($"γ = {used.Gamma:G4}", used.HasGamma, options.HasGamma),
            ($"α = {used.Alpha:G4}", options.HasAlpha, true),
        ];
        var texts = parameters.Where(parameter => parameter.IsUsed)
            .ToLookup(parameter => parameter.IsFixed, parameter => parameter.Text);
        var source = options.Tuning == "simulation" ? "Given, or chosen on simulated systems:" : "Fixed in advance:";
        return string.Concat(
            texts[true].Any() ? $"{source} {string.Join(", ", texts[true])}. " : "",
            texts[false].Any() ? $"Maximising the marginal likelihood gave {string.Join(", ", texts[false])}. " : "",
            used.HasAlpha && !options.HasAlpha
                ? $"The L1 weight α = {used.Alpha:G4} was set from the level of the noise."
                : "").TrimEnd();
    }
}
