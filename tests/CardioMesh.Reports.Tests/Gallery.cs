using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Reports.Tests;

/// <summary>A figure that uses every part of the kit, on simulated data.</summary>
internal static class Gallery
{
    public static Figure Everything(string text)
    {
        var random = new Random(1);
        double[] time = [.. Enumerable.Range(-40, 140).Select(breath => 2.5 * breath)];
        double[] curve = [.. time.Select(t => 800 + 1500 * (1 - Math.Exp(-Math.Max(0, t - 15) / 25)))];
        double[] noise = [.. time.Select(_ => 200 * (random.NextDouble() + random.NextDouble() - 1))];
        double[] hertz = [0.002, 0.004, 0.007, 0.011, 0.02, 0.05];
        double[] gain = [.. hertz.Select(f => 10 / (1 + 200 * f))];
        var fit = new Panel("Time (s)", Axis.Titled(text, "mL/min"))
            .Span(0, 20, "phase I")
            .Points(time, curve.Zip(noise, (a, b) => a + b), text, Ink.Grey, Symbol.Ring)
            .Points([60, 150], [1200, 1600], "dropped", Ink.Vermilion, Symbol.Cross)
            .Band(time, curve.Select(y => y - 70), curve.Select(y => y + 70), "95% band")
            .Line(time, curve, "fit")
            .Steps([-100, 0, 245], [600, 2300, 2300], "demand", Ink.Green, Stroke.Dashed)
            .Markers(new Marker { Time = 0, Label = text }, new Marker { Time = 120, Label = "lactate sample" });
        var frequency = new Axis("Frequency (Hz)") { IsLogarithmic = true };
        var bode = new Panel(frequency, new("Gain") { IsLogarithmic = true }) { Title = text, Height = 150 }
            .ErrorBars(hertz, gain.Select(y => 0.8 * y), gain.Select(y => 1.3 * y))
            .Points(hertz, gain, "measured", symbol: Symbol.Square)
            .VerticalLine(0.01, "limit");
        var groups = new Panel(new("Site") { Categories = ["north", text, "west"] }, "tau (s)") { Height = 150 }
            .Bars([0, 1, 2], [24, 31, 28], ink: Ink.Sky)
            .Points([0, 1, 2], [27, 35, 22], ink: Ink.Black, symbol: Symbol.Triangle)
            .HorizontalLine(30, "reference", Ink.Vermilion, Stroke.Dotted);
        var spread = new Panel("Residual (mL/min)", "Breaths") { Height = 110 }.Histogram(noise);
        return new Figure(text).Row(fit).Row(fit.Residuals(time, noise, "mL/min")).Row(bode, groups).Row(spread);
    }
}
