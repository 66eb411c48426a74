using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

/// <summary>This service's responses for a person, and for a spreadsheet.</summary>
internal static class SpectralView
{
    public static IEnumerable<ReportTable> Summary(ComputeMngResponse result) =>
    [
        ReportTable.Line(
            $"{result.Options.Output} against {result.Options.Input}, under {MngTables.Name(result.Protocol)}"),
        .. result.Protocol.Bouts.Select(bout => ReportTable.Line($"  {MngTables.Bout(bout)}")),
        MngTables.Estimates(result) with { Title = "" },
        MngTables.Harmonics(result) with { Title = "" },
    ];

    public static ResultRow Row(ComputeMngResponse result)
    {
        var row = new ResultRow
        {
            { "input", result.Options.Input },
            { "output", result.Options.Output },
            { "protocol", result.Protocol.Kind },
            { "period (s)", result.Protocol.Period },
            { "starts (s)", string.Join(' ', result.Options.Starts) },
            { "periods", result.Protocol.PeriodCount },
            { "band", result.Options.Band },
            { "mng", result.Mng },
            { "equivalent_tau", result.EquivalentTau },
            { "mean_gain", result.MeanGain },
            { "twin_mng (%)", result.Twin?.Mng },
            { "capillary_blood_flow_mng (%)", result.CapillaryBloodFlow?.Mng },
            { "arteriovenous_difference_mng (%)", result.ArteriovenousDifference?.Mng },
        };
        foreach (var harmonic in result.Harmonics)
        {
            row.Add($"gain{harmonic.Number} ({result.MeanGain.Unit})", harmonic.Gain);
            row.Add($"phase{harmonic.Number} (deg)", harmonic.Phase);
            row.Add($"signal_to_noise{harmonic.Number}", harmonic.SignalToNoise);
        }

        return row;
    }

    public static IEnumerable<ResultRow> Rows(AssessLinearityResponse result) =>
        result.Pairs.Concat(result.WithMng).Select(pair => new ResultRow
        {
            { "harmonic", pair.Harmonic },
            { "against", pair.Other > 0 ? $"{pair.Other}" : "mng" },
            { "subjects", result.SubjectCount },
            { "r", pair.R },
            { "r_squared", pair.RSquared },
            { "p", pair.P },
        });

    /// <summary>One for each day, and last one for all of them, which has the MNG.</summary>
    public static IEnumerable<ResultRow> Rows(AnalyzeDailyResponse result)
    {
        var all = Row("all", result.Activity);
        all.Add("window (s)", result.Window);
        all.Add("mng", result.Mng);
        all.Add("mng_as_prts", result.MngAsPrts);
        return [.. result.Days.Select((day, index) => Row($"{index + 1}", day)), all];
    }

    private static ResultRow Row(string day, DailyActivity activity) => new()
    {
        { "day", day },
        { "recorded (s)", activity.RecordedTime },
        { "active (s)", activity.ActiveTime },
        { "light (s)", activity.Intensity?.Light },
        { "moderate (s)", activity.Intensity?.Moderate },
        { "vigorous (s)", activity.Intensity?.Vigorous },
        { "walking (s)", activity.Walking?.TotalTime },
        { "bouts", activity.Walking?.Count },
        { "light walking (s)", activity.WalkingIntensity?.Light },
        { "moderate walking (s)", activity.WalkingIntensity?.Moderate },
        { "vigorous walking (s)", activity.WalkingIntensity?.Vigorous },
    };
}
