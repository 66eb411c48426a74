using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

/// <summary>An MNG result in words and tables, for a report and for the terminal.</summary>
public static class MngTables
{
    /// <summary>Such as "the standard PRTS (26 units of 30 s)".</summary>
    public static string Name(PeriodicProtocol protocol) =>
        protocol.Kind == "other"
            ? $"a periodic input of {protocol.Period} s"
            : $"{(protocol.Standard ? "the standard" : "a")} {protocol.Kind.ToUpperInvariant()} of {protocol.Period} s "
                + $"({protocol.Period / protocol.Unit:0} units of {protocol.Unit:0.##} s)";

    public static string Periods(int count) => count == 1 ? "1 period" : $"{count} periods";

    public static string Bout(ProtocolBout bout) =>
        $"{Periods(bout.Periods)} from {bout.Start} s"
        + (bout.HasWarmUpStart ? $", after a warm-up from {bout.WarmUpStart} s" : "")
        + (bout.Recording is "" ? "" : $", in {bout.Recording}");

    public static ReportTable Estimates(ComputeMngResponse result) => ReportTable.OfEstimates(
        "Estimates",
        ("MNG", result.Mng),
        ("equivalent tau", result.EquivalentTau),
        ("mean gain", result.MeanGain),
        ("MNG of the linear twin", Percent(result.Twin?.Mng)),
        ("MNG of capillary blood flow", Percent(result.CapillaryBloodFlow?.Mng)),
        ("MNG of arteriovenous difference", Percent(result.ArteriovenousDifference?.Mng)));

    public static ReportTable Harmonics(ComputeMngResponse result)
    {
        var beside = Companions(result).ToList();
        return new ReportTable(
            "Harmonics",
            [
                "harmonic", "mHz", $"gain ({result.MeanGain.Unit})", "SE", "normalised (%)", "phase (°)",
                "signal/noise", .. beside.Select(column => $"{column.Name} (%)"),
            ],
            [
                .. result.Harmonics.Select((harmonic, index) => (string[])
                [
                    $"{harmonic.Number}",
                    $"{1000 * harmonic.Frequency:0.00}",
                    Digits(harmonic.Gain, 4),
                    Digits(harmonic.GainStandardError, 2),
                    $"{harmonic.NormalizedGain:0.0}",
                    $"{harmonic.Phase:0}",
                    harmonic.SignalToNoise < 1000 ? $"{harmonic.SignalToNoise:0.0}" : "over 1,000",
                    .. beside.Select(column => $"{column.Normalized[index]:0.0}"),
                ]),
            ]);
    }

    public static ReportTable Linearity(AssessLinearityResponse result) => new(
        "Correlations",
        ["between", "r²", "p", "r (95% interval)"],
        [
            .. result.Pairs.Concat(result.WithMng).Select(pair => new[]
            {
                $"harmonic {pair.Harmonic} and {(pair.Other > 0 ? $"harmonic {pair.Other}" : "MNG without it")}",
                $"{pair.RSquared:0.00}",
                pair.P < 0.001 ? "< 0.001" : $"{pair.P:0.000}",
                $"{pair.R.Value:0.00}" + (pair.R.HasLow ? $" ({pair.R.Low:0.00} to {pair.R.High:0.00})" : ""),
            }),
        ]);

    /// <summary>The normalised gains that stand beside the measured ones.</summary>
    internal static IEnumerable<(string Name, IList<double> Normalized)> Companions(ComputeMngResponse result) =>
        from column in new (string Name, IList<double>? Values)[]
        {
            ("linear twin", result.Twin?.NormalizedGains),
            ("capillary flow", result.CapillaryBloodFlow?.Normalized),
            ("a-v difference", result.ArteriovenousDifference?.Normalized),
        }
        where column.Values is not null
        select (column.Name, column.Values);

    /// <summary>To some significant digits, without an exponent.</summary>
    internal static string Digits(double value, int digits) =>
        value.ToString(
            $"F{(value == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 6))}", null);

    private static Estimate? Percent(double? value) => value is null ? null : new() { Value = value.Value, Unit = "%" };
}
