using CardioMesh.Core.Results;
using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Fir.Results;

/// <summary>The reasons not to take a response at face value.</summary>
internal static class FirWarnings
{
    /// <summary>mL/min per W. Cycling costs about 10, and these are efficiencies of about 48% and 21%.</summary>
    private const double LowestCost = 6, HighestCost = 14;

    /// <param name="gainWithoutL1">The gain that the quadratic penalty alone gives.</param>
    public static Notices Of(
        IdentifyFirResponse response, FirData data, Uncertainty uncertainty, double gainWithoutL1, bool startsSteady)
    {
        var notices = new Notices();
        OfResponse(response, data, uncertainty, notices);
        OfStart(response, startsSteady, notices);
        OfGain(response, notices);
        OfOptions(response, gainWithoutL1, notices);
        return notices;
    }

    private static void OfResponse(IdentifyFirResponse response, FirData data, Uncertainty uncertainty, Notices notices)
    {
        var (options, span) = (response.Options, data.Order * response.Options.Step);
        if (response.MeanResponseTime is null && response.FirstOrder.MeanResponseTime.HasLow)
        {
            notices.Check(
                "GAIN_MAY_BE_ZERO",
                "The gain may be 0 by the impulse response, which therefore has no mean response time. Only the "
                + "first-order fit shows a lasting response. Lower `order`, or use a longer record.");
        }
        else if (response.MeanResponseTime is null)
        {
            notices.DoNotUse(
                "NO_RESPONSE",
                $"The gain may be 0: '{options.Output}' shows no lasting response to '{options.Input}', so "
                + "there is no mean response time.");
        }
        else if (uncertainty.Sum("", skipped: data.Order * 4 / 5) is { HasP: true, P: < 0.01 } late
            && Math.Abs(late.Value) > response.Gain.StandardError)
        {
            notices.Check(
                "NOT_SETTLED",
                $"The response is still changing at its last lags ({span:0.##} s), so the gain and the mean "
                + "response time cover only that time. Raise `order` or `step`.");
        }

        if (response.MeanResponseTime is { Low: <= 0 })
        {
            notices.Note(
                "UNCERTAIN_RESPONSE_TIME",
                "The mean response time is poorly determined, since the noise of every late lag weighs on "
                + "it. Lower `order` to the time that the response needs to settle.");
        }

        var firstChange = Array.FindIndex(data.Input, level => level != data.Rest);
        if (Array.LastIndexOf(data.Fitted, true) - firstChange is var observed && observed < data.Order)
        {
            notices.Check(
                "EXTRAPOLATED",
                $"The fit ends {observed * options.Step:0.##} s after the input's first change, so the later "
                + $"of the {span:0.##} s of response are extrapolated. Lower `order`, or use a longer record.");
        }
    }

    private static void OfStart(IdentifyFirResponse response, bool startsSteady, Notices notices)
    {
        if (response.Diagnostics.InitialTerms > 0)
        {
            notices.Note(
                "INITIAL_TRANSIENT",
                $"'{response.Options.Output}' was not steady when the record began, so that transient was fitted "
                + "apart from the response. The in-sample fits include it.");
        }
        else if (!startsSteady)
        {
            notices.Check(
                "NOT_STEADY_AT_START",
                $"'{response.Options.Output}' seems not to have been steady when the record began, and what it did "
                + "then is read as response. Use `initial_state` unknown.");
        }
    }

    private static void OfGain(IdentifyFirResponse response, Notices notices)
    {
        var (options, firstOrder) = (response.Options, response.FirstOrder);
        var cost = response.Gain.Value * (options.PerKg ? options.Mass : 1);
        if (options.Output.Split('/')[^1] == "vo2" && response.MeanResponseTime is not null
            && response is { InputUnit: "W", OutputUnit: "mL/min" or "mL/kg/min" }
            && cost is < LowestCost or > HighestCost)
        {
            notices.Check(
                "IMPLAUSIBLE_GAIN",
                $"The gain is {cost:0.0} mL/min per W, where cycling costs about 10. Check the calibration, and look "
                + "for a drift or an unrecorded change of load. Compare the first-order fit.");
        }

        if (response.MeanResponseTime is not { } time)
        {
            return;
        }

        if (!firstOrder.MeanResponseTime.HasLow)
        {
            notices.Check(
                "FIRST_ORDER_UNDETERMINED",
                "The data do not determine the first-order fit, so its mean response time has no interval. Use the "
                + "impulse response.");
        }
        else if (AreApart(response.Gain, firstOrder.GainEstimate) || AreApart(time, firstOrder.MeanResponseTime))
        {
            notices.Check(
                "MODELS_DISAGREE",
                "The intervals of the impulse response and of the first-order fit do not overlap. The response may "
                + "not be of first order, or outliers may have moved the impulse response. Look at the figure.");
        }
    }

    /// <summary>Exact data give intervals so narrow that a difference of no account would part them.</summary>
    private static bool AreApart(Estimate one, Estimate other) =>
        Math.Max(one.Low - other.High, other.Low - one.High) > 0.02 * Math.Abs(one.Value);

    private static void OfOptions(IdentifyFirResponse response, double gainWithoutL1, Notices notices)
    {
        var (options, diagnostics, order) = (response.Options, response.Diagnostics, response.Options.Order);
        if (options.Estimator == "ls" && Math.Round(diagnostics.EffectiveParameters) is var rank && rank < order)
        {
            notices.Check(
                "RANK_DEFICIENT",
                $"Least squares is rank-deficient: the input determines only {rank} of {order} lags, "
                + "and this is the solution of least norm. Lower `order`, or use `estimator` kernel.");
        }

        if (options is { Estimator: "kernel-l1", HasAlpha: false } && diagnostics.TrailingZeros == 0)
        {
            notices.Note(
                "TAIL_NOT_CLEARED",
                "No alpha near the noise's level clears the tail, so the weakest was used. Raise `order`, or "
                + "give `alpha`.");
        }

        if (options.Estimator == "kernel-l1" && 1 - response.Gain.Value / gainWithoutL1 is > 0.02 and var shrinkage)
        {
            notices.Check(
                "GAIN_SHRUNK",
                $"The L1 penalty shrinks the gain by {100 * shrinkage:0}%, from {gainWithoutL1:G4}. For the "
                + "gain itself, use `estimator` kernel.");
        }

        if (options.Holdout > 0 && !response.HasHeldOutFitPercent)
        {
            notices.Check(
                "NO_HELD_OUT_FIT",
                "The output does not vary in the rows held out, so there is no held-out fit. Raise `holdout`.");
        }

        if (options.Median > 1)
        {
            notices.Note(
                "FILTERED_FIT",
                "The fits are of the median-filtered output, so they are higher than those of the measured "
                + "one.");
        }
    }
}
