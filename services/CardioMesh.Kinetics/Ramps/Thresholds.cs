using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>
/// Puts each threshold into a response: a person's reading if there is one, and otherwise the proposal.
/// </summary>
internal sealed class Thresholds(AnalyzeRampResponse response, RampInput input, Climb climb, Notices notices)
{
    public void Add()
    {
        var options = response.Options;
        var search =
            climb.IsIncremental ? new ThresholdSearch(input, climb, response.PeakVo2.Value, response.Effort) : null;
        var compensation = search?.Compensation();
        (response.RespiratoryCompensation, response.CompensationReading) =
            Read(compensation, options.HasCompensationAt ? options.CompensationAt : null, "compensation_at");
        (response.GasExchangeThreshold, response.ThresholdReading) = Read(
            search?.GasExchange(compensation?.Median), options.HasThresholdAt ? options.ThresholdAt : null,
                "threshold_at");
        Warn();
    }

    private (Estimate?, ThresholdReading?) Read(Proposal? proposal, double? given, string option)
    {
        if (given < climb.Start || given > climb.End)
        {
            throw RefusalException.BadData(
                "OUTSIDE_CLIMB",
                $"`{option}` is {given} s, but VO2 climbs from {climb.Start:0} to {climb.End:0} s. "
                + "Give a time between those.");
        }

        // A whole second, so that confirming the proposed time changes no number.
        var time = given ?? (proposal?.Median > climb.LowestVo2
            ? Math.Clamp(Math.Round(climb.TimeOf(proposal.Median)), Math.Ceiling(climb.Start), Math.Floor(climb.End))
            : null);
        if ((time is null ? proposal?.Median : climb.Vo2At(time.Value)) is not { } vo2)
        {
            return (null, null);
        }

        var reading = new ThresholdReading
        {
            Confirmed = given is not null,
            PercentOfPeak = 100 * vo2 / response.PeakVo2.Value,
            PriorShare = 100 * (proposal?.PriorShare ?? 0),
        };
        if (time is not null)
        {
            reading.Time = time.Value;
        }

        return (proposal?.Around(vo2) ?? Estimates.ValueOnly(vo2, "mL/min"), reading);
    }

    private void Warn()
    {
        switch (response.ThresholdReading)
        {
            case null when !climb.IsIncremental:
                notices.Check(
                    "NOT_INCREMENTAL",
                    "VO2 does not climb gradually to its peak for two minutes or more, so no threshold is proposed. "
                    + "If the test is elsewhere in the recording, give `start` and `end`.");
                break;
            case null:
                notices.Check(
                    "NO_THRESHOLD",
                    input.Throughout("vco2", climb) is null && input.Throughout("ve", climb) is null
                        ? "No threshold is proposed, because neither vco2 nor ve was measured through the climb."
                        : "No gas exchange threshold shows clearly before the test stopped. "
                            + "If you see one, give `threshold_at`.");
                break;
            case { Confirmed: false } reading:
                notices.Check(
                    "THRESHOLD_UNCONFIRMED",
                    "The gas exchange threshold is an unconfirmed proposal"
                    + (reading.PriorShare > 0 ? $", {reading.PriorShare:0}% of it from the prior" : "")
                    + ". Read the panels, and then give `threshold_at`"
                    + (reading.HasTime ? $" ({reading.Time:0} s if you agree)." : ". It may lie within the warm-up."));
                break;
        }

        if (response.CompensationReading is { Confirmed: false } compensation)
        {
            notices.Note(
                "COMPENSATION_UNCONFIRMED",
                "Respiratory compensation is an unconfirmed proposal. To set it, give `compensation_at`"
                + (compensation.HasTime ? $" ({compensation.Time:0} s if you agree)." : "."));
        }

        if (response.GasExchangeThreshold?.Value >= response.RespiratoryCompensation?.Value)
        {
            notices.Check(
                "THRESHOLDS_OUT_OF_ORDER",
                "Respiratory compensation is not above the gas exchange threshold, so one of them is wrong.");
        }

        if (response.GasExchangeThreshold is { HasLow: false } || response.RespiratoryCompensation is { HasLow: false })
        {
            notices.Note(
                "NO_INTERVAL", "A threshold that you set has no interval, because no bend was found to give one.");
        }
    }
}
