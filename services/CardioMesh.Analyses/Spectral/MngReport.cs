using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

public static class MngReport
{
    public static Report Of(ComputeMngResponse response)
    {
        var period = Period(response);
        var (input, mean) = (response.Options.Input, response.MeanPeriod);
        var caption = $"The mean of {MngTables.Periods(response.Protocol.PeriodCount)} of "
            + $"{response.Options.Output} and "
            + $"{input}, and the gain (± 1 standard error) and phase at each excited harmonic.";
        var bouts = response.Protocol.Bouts.Select((bout, index) => ($"bout {index + 1}", MngTables.Bout(bout)));
        return new Report("Mean normalised gain")
        {
            Figure = new Figure(caption)
                .Row(period)
                .Row(period.Below(ChannelText.Titled(input, mean.InputUnit))
                    .Line(Seconds(mean), mean.Input, ink: Ink.Black))
                .Row(Gain(response), Phase(response)),
            Tables =
            [
                MngTables.Estimates(response),
                MngTables.Harmonics(response),
                ReportTable.OfFacts("Protocol", [("input", MngTables.Name(response.Protocol)), .. bouts]),
            ],
            Methods = Methods(response),
        };
    }

    private static Panel Period(ComputeMngResponse response)
    {
        var mean = response.MeanPeriod;
        var output = ChannelText.Titled(response.Options.Output, mean.OutputUnit);
        var panel = new Panel("Time in the period (s)", output) { Height = 170 };
        return response.Twin is { } twin
            ? panel.Line(Seconds(mean), mean.Output, "measured")
                .Line(Seconds(mean), twin.Output, "linear twin", Ink.Vermilion)
            : panel.Line(Seconds(mean), mean.Output);
    }

    private static Panel Gain(ComputeMngResponse response)
    {
        var (harmonics, x) = (response.Harmonics, Millihertz(response));
        var first = response.Band.Count > 0 ? response.Band[0].Gain : harmonics[0].Gain;
        var panel = new Panel(Frequency(), new Axis(Axis.Titled("Gain", response.MeanGain.Unit)) { Min = 0 })
            .HorizontalLine(first * response.Mng.Value / 100, $"MNG {response.Mng.Value:0.0}%", stroke: Stroke.Dashed);
        if (response.Band.Count > 0)
        {
            panel.Line(
                response.Band.Select(point => 1000 * point.Frequency),
                response.Band.Select(point => point.Gain),
                "band",
                Ink.Sky);
        }

        if (response.Twin is { } twin)
        {
            panel.Points(x, twin.Gains, "linear twin", Ink.Vermilion, Symbol.Ring);
        }

        return panel
            .ErrorBars(
                x,
                harmonics.Select(one => one.Gain - one.GainStandardError),
                harmonics.Select(one => one.Gain + one.GainStandardError))
            .Points(x, harmonics.Select(harmonic => harmonic.Gain));
    }

    private static Panel Phase(ComputeMngResponse response)
    {
        var (x, phases) = (Millihertz(response), response.Harmonics.Select(harmonic => harmonic.Phase));
        return new Panel(Frequency(), "Phase (°)")
            .HorizontalLine(0)
            .Line(x, phases, stroke: Stroke.Thin)
            .Points(x, phases);
    }

    private static Axis Frequency() => new("Frequency (mHz)") { Min = 0 };

    private static double[] Millihertz(ComputeMngResponse response) =>
        [.. response.Harmonics.Select(one => 1000 * one.Frequency)];

    private static IEnumerable<double> Seconds(MeanPeriod mean) => mean.Input.Select((_, second) => (double)second);

    private static string Methods(ComputeMngResponse response)
    {
        var (options, band) = (response.Options, response.Band);
        var numbers = string.Join(", ", response.Harmonics.Skip(1).Select(harmonic => harmonic.Number));
        var definition = band.Count == 0
            ? $"The mean normalised gain (MNG) was the mean gain of harmonics {numbers} as a percentage of the first "
                + "harmonic's."
            : $"The amplitudes of harmonics 1, {numbers} were interpolated linearly to {band.Count} frequencies from "
                + $"{1000 * band[0].Frequency:0.#} to {1000 * band[^1].Frequency:0.#} mHz, and the mean normalised "
                + "gain (MNG) was their mean gain as a percentage of the first one's.";
        var twin = response.Twin?.Parameters is { } given
            ? $" The linear twin was a first-order system with an amplitude of {MngTables.Digits(given.Amplitude, 3)} "
                + $"{response.MeanPeriod.OutputUnit} and a time constant of {given.MeanResponseTime:0.0} s."
            : "";
        return $"The input ({options.Input}) followed {MngTables.Name(response.Protocol)}. Input and output "
            + $"({options.Output}) were resampled to 1 s and averaged over "
            + $"{MngTables.Periods(response.Protocol.PeriodCount)}. Gain was the ratio of their amplitudes in the "
            + $"discrete Fourier transform. {definition} Its 95% interval was Fieller's, with the noise spectrum "
            + "estimated from what a smooth linear response left unexplained at low harmonics and between periods. "
            + "The equivalent tau is that of the first-order system with the same MNG."
            + (response.Quality?.Notices.Any(notice => notice.Code == "TAU_LIMITED_BY_PHASE") == true
                ? " The upper end of its interval is the slowest tau that the first harmonic's phase allows."
                : "")
            + twin;
    }
}
