using CardioMesh.Core.Results;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Ramps;

public static class RampReport
{
    public static Report Of(AnalyzeRampResponse response) => new("Incremental test")
    {
        Figure = response.Bins.Count > 0 ? new RampPanels(response).Figure() : null,
        Tables = [.. Tables(response)],
        Methods = Methods(response),
    };

    public static ResultRow Row(AnalyzeRampResponse response)
    {
        var (row, peaks) = (ResultRow.Of(ResultFields.Estimates(response)), response.Peaks);
        row.Add("average", response.Options.Average);
        row.Add("effort", response.Effort);
        row.Add("plateau", response.Plateau);
        row.Add("threshold_confirmed", response.ThresholdReading?.Confirmed);
        row.Add("compensation_confirmed", response.CompensationReading?.Confirmed);
        row.Add("peak_hr (bpm)", peaks.HasHr ? peaks.Hr : null);
        row.Add("peak_ve (L/min)", peaks.HasVe ? peaks.Ve : null);
        row.Add("exchange_ratio", peaks.HasExchangeRatio ? peaks.ExchangeRatio : null);
        row.Add("peak_power (W)", peaks.HasPower ? peaks.Power : null);
        row.Add("peak_speed (km/h)", peaks.HasSpeed ? peaks.Speed : null);
        return row;
    }

    private static IEnumerable<ReportTable> Tables(AnalyzeRampResponse response)
    {
        var peaks = response.Peaks;
        yield return ReportTable.OfEstimates(
            $"Oxygen uptake, with the peak averaged over {PeakAverage.Parse(response.Options.Average)}",
            ("peak", response.PeakVo2),
            ("peak per kg", response.PeakVo2PerKg),
            ($"gas exchange threshold ({Standing(response.ThresholdReading)})", response.GasExchangeThreshold),
            ($"respiratory compensation ({Standing(response.CompensationReading)})", response.RespiratoryCompensation));
        (bool IsKnown, string Name, string Value)[] facts =
        [
            (true, "effort", response.Effort.Replace('-', ' ')),
            (true, "plateau in VO2", response.Plateau ? "yes" : "no"),
            (peaks.HasExchangeRatio, "exchange ratio", $"{peaks.ExchangeRatio:0.00}"),
            (peaks.HasHr, "heart rate", $"{peaks.Hr:0} bpm"),
            (peaks.HasVe, "ventilation", $"{peaks.Ve:0} L/min"),
            (peaks.HasPower, "power", $"{peaks.Power:0} W"),
            (peaks.HasSpeed, "speed", $"{peaks.Speed:0.0} km/h"),
        ];
        yield return ReportTable.OfFacts(
            "At the peak", from fact in facts where fact.IsKnown select (fact.Name, fact.Value));
        if (response.WorkRates is { } rates)
        {
            yield return ReportTable.OfEstimates(
                $"Work rates for later visits{(rates.HasGrade ? $", at a grade of {rates.Grade:0.#}%" : "")}",
                ("moderate step (80% of threshold VO2)", rates.ModerateStep),
                ("moderate sequence (90%)", rates.ModerateSequence),
                ("threshold", rates.Threshold),
                ($"heavy step ({response.Options.HeavyShare}% of the way to the peak)", rates.HeavyStep));
        }
    }

    private static string Standing(ThresholdReading? reading) =>
        (reading?.Confirmed == true ? "confirmed" : "proposed")
            + (reading?.HasTime == true ? $", {reading.Time:0} s" : "");

    private static string Methods(AnalyzeRampResponse response)
    {
        var (options, average) = (response.Options, PeakAverage.Parse(response.Options.Average));
        var prior = response.Effort is Effort.StoppedEarly ? "" : ", weighed against its usual share of the peak";
        string?[] sentences =
        [
            $"Peak VO2 was the highest mean over {average}"
            + (average.IsOfBreaths ? "." : ", after linear interpolation to whole seconds."),
            response.Effort is Effort.StoppedEarly ? "The test was taken to have stopped before exhaustion." : null,
            Threshold(
                "The gas exchange threshold",
                response.ThresholdReading,
                "VCO2 and VE against VO2 (Beaver, Wasserman and Whipp 1986)"),
            Threshold("Respiratory compensation", response.CompensationReading, "VE against VCO2"),
            response.WorkRates is null
                ? null
                : $"Work rates allowed for a mean response time of {options.ResponseTime} s.",
        ];
        return string.Join(' ', sentences.OfType<string>());

        string? Threshold(string name, ThresholdReading? reading, string panels) => reading switch
        {
            null => null,
            { Confirmed: true } => $"{name} was set by a person, at {reading.Time:0} s.",
            _ => $"{name} was proposed from two joined lines through 10 s means of {panels}{prior}, "
                + "and was not confirmed by a person.",
        };
    }
}
