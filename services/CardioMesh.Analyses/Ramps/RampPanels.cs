using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Ramps;

/// <summary>The panels from which a physiologist reads thresholds, after Wasserman's nine.</summary>
internal sealed class RampPanels(AnalyzeRampResponse response)
{
    private const double Height = 150;

    /// <summary>Rest and recovery would stretch the ratios' scales, so their panels show the climb alone.</summary>
    private readonly Axis climb = new("Time (s)") { Min = response.ClimbStart, Max = response.ClimbEnd };

    public Figure Figure()
    {
        var figure = new Figure(
            "Means over 10 s. The lines mark the gas exchange threshold (GET) and respiratory compensation (RC), "
            + "and the shading is the 95% interval of the threshold.");
        Panel?[] panels =
        [
            WholeTest(), WorkRate(), VSlope(), Ventilation(), Equivalents(), ExchangeRatio(),
            EndTidal("peto2", "O₂"), EndTidal("petco2", "CO₂"), HeartRate(),
        ];
        return panels.OfType<Panel>().Chunk(2).Aggregate(figure, (all, row) => all.Row(row));
    }

    private static IEnumerable<double> Ratio(Series over, Series under, double scale = 1) =>
        over.Values.Zip(under.Values, (top, bottom) => scale * top / bottom);

    private Series? Whole(string name) => response.Bins.FirstOrDefault(bins => bins.Name == name) is { } found
        ? new(found.Name, found.Unit, [.. found.Times], [.. found.Values])
        : null;

    private Series? Climbing(string name) =>
        Whole(name)?.Between(response.ClimbStart, response.ClimbEnd) is { Count: > 0 } bins ? bins : null;

    private Panel WholeTest()
    {
        var panel = new Panel("Time (s)", "Gas exchange (mL/min)") { Height = Height };
        var vo2 = Whole("vo2")!;
        panel.Points(vo2.Times, vo2.Values, "VO₂");
        if (Whole("vco2") is { } vco2)
        {
            panel.Points(vco2.Times, vco2.Values, "VCO₂", Ink.Vermilion, Symbol.Ring);
        }

        return InTime(panel.Points([response.PeakTime], [response.PeakVo2.Value], "peak", Ink.Black, Symbol.Cross));
    }

    private Panel? WorkRate() =>
        (Whole(response.WorkRates?.Channel ?? "speed") ?? Whole("power")) is { } work
            ? InTime(new Panel("Time (s)", ChannelText.Titled(work.Name, work.Unit)) { Height = Height }
                .Line(work.Times, work.Values, ink: Ink.Black))
            : null;

    private Panel? VSlope()
    {
        if ((Climbing("vo2"), Climbing("vco2")) is not ({ } vo2, { } vco2))
        {
            return null;
        }

        var panel = new Panel("VO₂ (mL/min)", "VCO₂ (mL/min)") { Height = Height };
        if (response.GasExchangeThreshold is { HasLow: true } threshold)
        {
            panel.Span(threshold.Low, threshold.High, ink: Ink.Green);
        }

        double[] ends = [vo2.Values.Min(), vo2.Values.Max()];
        panel.Line(ends, ends, "VCO₂ = VO₂", Ink.Grey, Stroke.Thin).Points(vo2.Values, vco2.Values);
        return Marked(
            panel, response.GasExchangeThreshold?.Value, response.RespiratoryCompensation?.Value, isNamed: true);
    }

    private Panel? Ventilation()
    {
        if ((Climbing("vco2"), Climbing("ve")) is not ({ } vco2, { } ve))
        {
            return null;
        }

        var panel = new Panel("VCO₂ (mL/min)", "VE (L/min)") { Height = Height }.Points(vco2.Values, ve.Values);
        return Marked(panel, Vco2At(response.ThresholdReading), Vco2At(response.CompensationReading), isNamed: true);

        double? Vco2At(ThresholdReading? reading) =>
            TimeOf(reading) is { } time ? vco2.At([time - 20, time - 10, time, time + 10, time + 20]).Average() : null;
    }

    private Panel? Equivalents()
    {
        if ((Climbing("vo2"), Climbing("ve")) is not ({ } vo2, { } ve))
        {
            return null;
        }

        var panel = new Panel(
            climb, "Ventilatory equivalent")
        { Height = Height }.Points(ve.Times, Ratio(ve, vo2, 1000), "VE/VO₂");
        return InTime(Climbing("vco2") is { } vco2
            ? panel.Points(ve.Times, Ratio(ve, vco2, 1000), "VE/VCO₂", Ink.Vermilion, Symbol.Ring)
            : panel);
    }

    private Panel? ExchangeRatio() => (Climbing("vo2"), Climbing("vco2")) is ({ } vo2, { } vco2)
        ? InTime(new Panel(climb, "Exchange ratio") { Height = Height }.HorizontalLine(1)
            .Points(vo2.Times, Ratio(vco2, vo2)))
        : null;

    private Panel? EndTidal(string name, string gas) => OverClimb(name, unit => Axis.Titled($"End-tidal {gas}", unit));

    private Panel? HeartRate() => OverClimb("hr", unit => ChannelText.Titled("hr", unit));

    private Panel? OverClimb(string name, Func<string, string> title) => Climbing(name) is { } bins
        ? InTime(new Panel(climb, title(bins.Unit)) { Height = Height }.Points(bins.Times, bins.Values))
        : null;

    private static double? TimeOf(ThresholdReading? reading) => reading?.HasTime == true ? reading.Time : null;

    private Panel InTime(Panel panel) =>
        Marked(panel, TimeOf(response.ThresholdReading), TimeOf(response.CompensationReading), isNamed: false);

    private Panel Marked(Panel panel, double? threshold, double? compensation, bool isNamed)
    {
        Add(threshold, "GET", response.ThresholdReading, Ink.Green, Stroke.Dashed);
        Add(compensation, "RC", response.CompensationReading, Ink.Purple, Stroke.Dotted);
        return panel;

        void Add(double? at, string name, ThresholdReading? reading, Ink ink, Stroke stroke)
        {
            if (at is { } x)
            {
                panel.VerticalLine(x, !isNamed ? "" : reading!.Confirmed ? name : $"{name}, proposed", ink, stroke);
            }
        }
    }
}
