using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Fir.Results;

/// <summary>The reasons not to take a response at face value.</summary>
internal static class FirWarnings
{
    /// <param name="gainWithoutL1">The gain that the quadratic penalty alone gives.</param>
    public static IEnumerable<string> Of(
        IdentifyFirResponse response, FirData data, Uncertainty uncertainty, double gainWithoutL1)
    {
        var (options, diagnostics) = (response.Options, response.Diagnostics);
        var span = data.Order * options.Step;
        if (response.MeanResponseTime is null)
        {
            yield return $"The gain may be 0: '{options.Output}' shows no lasting response to '{options.Input}', so "
                + "there is no mean response time.";
        }
        else if (uncertainty.Sum("", skipped: data.Order * 4 / 5) is { HasP: true, P: < 0.01 } late
            && Math.Abs(late.Value) > response.Gain.StandardError)
        {
            yield return $"The response is still changing at its last lags ({span:0.##} s), so the gain and the mean "
                + "response time cover only that time. Raise `order` or `step`.";
        }

        if (response.MeanResponseTime is { Low: <= 0 })
        {
            yield return "The mean response time is poorly determined, since the noise of every late lag weighs on "
                + "it. Lower `order` to the time that the response needs to settle.";
        }

        var firstChange = Array.FindIndex(data.Input, level => level != data.Rest);
        if (Array.LastIndexOf(data.Fitted, true) - firstChange is var observed && observed < data.Order)
        {
            yield return $"The fit ends {observed * options.Step:0.##} s after the input's first change, so the later "
                + $"of the {span:0.##} s of response are extrapolated. Lower `order`, or use a longer record.";
        }

        if (options.Estimator == "ls" && Math.Round(diagnostics.EffectiveParameters) is var rank && rank < data.Order)
        {
            yield return $"Least squares is rank-deficient: the input determines only {rank} of {data.Order} lags, "
                + "and this is the solution of least norm. Lower `order`, or use `estimator` kernel.";
        }

        if (options is { Estimator: "kernel-l1", HasAlpha: false } && diagnostics.TrailingZeros == 0)
        {
            yield return "No alpha near the noise's level clears the tail, so the weakest was used. Raise `order`, or "
                + "give `alpha`.";
        }

        if (options.Estimator == "kernel-l1" && 1 - response.Gain.Value / gainWithoutL1 is > 0.02 and var shrinkage)
        {
            yield return $"The L1 penalty shrinks the gain by {100 * shrinkage:0}%, from {gainWithoutL1:G4}. For the "
                + "gain itself, use `estimator` kernel.";
        }

        if (options.Holdout > 0 && !response.HasHeldOutFitPercent)
        {
            yield return "The output does not vary in the rows held out, so there is no held-out fit. Raise `holdout`.";
        }

        if (options.Median > 1)
        {
            yield return "The fits are of the median-filtered output, so they are higher than those of the measured "
                + "one.";
        }
    }
}
