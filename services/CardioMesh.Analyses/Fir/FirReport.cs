using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;
using Google.Protobuf.Collections;

namespace CardioMesh.Analyses.Fir;

public static class FirReport
{
    public static Report Of(IdentifyFirResponse response)
    {
        var quality = response.Diagnostics;
        return new Report($"Response of {response.Options.Output} to {response.Options.Input}")
        {
            Figure = Draw(response),
            Tables =
            [
                ReportTable.OfEstimates("Estimates", FirTables.Estimates(response)),
                FirTables.Models(response),
                ReportTable.OfFacts("Tuning", FirTables.Tuning(response)),
                ReportTable.OfFacts(
                    "Data and noise",
                    ("rows fitted", $"{quality.Rows:N0}"),
                    ("rows held out", $"{quality.HeldOutRows:N0}"),
                    ("rows missing", $"{quality.MissingRows:N0}"),
                    ("terms for the initial state", $"{quality.InitialTerms}"),
                    ("RMSE", $"{quality.Rmse:G4} {response.OutputUnit}"),
                    ("serial correlation", $"{quality.SerialCorrelation:0.00}"),
                    ("variance inflation", $"{quality.VarianceInflation:0.0}"),
                    ("effective parameters", $"{quality.EffectiveParameters:0.0}")),
            ],
            Methods = FirMethods.Of(response),
        };
    }

    private static Figure Draw(IdentifyFirResponse fit)
    {
        var (options, simulation) = (fit.Options, fit.Simulation);
        var output = new Panel("Time (s)", ChannelText.Titled(options.Output, fit.OutputUnit));
        if (simulation.HasHeldOutFrom)
        {
            output.Span(simulation.HeldOutFrom, Math.Max(simulation.HeldOutFrom, simulation.Times[^1]), "held out");
        }

        var times = Broken(simulation, simulation.Times);
        output.Points(simulation.Times, simulation.Measured, "measured", Ink.Grey, Symbol.SmallDot)
            .Line(
                times,
                Broken(simulation, simulation.FirstOrder),
                "first order with delay",
                Ink.Vermilion,
                Stroke.Dashed)
            .Line(times, Broken(simulation, simulation.Simulated), "impulse response");
        var input = output.Below(ChannelText.Titled(options.Input, fit.InputUnit), height: 70)
            .Steps(times, Broken(simulation, simulation.Input), ink: Ink.Black, stroke: Stroke.Thin);
        var caption =
            "The measured output beside each model's free-run simulation, the input, and the estimated impulse and "
            + $"step responses with their pointwise 95% bands. The gain is {EstimateText.InLine(fit.Gain)}.";
        return new Figure(caption).Row(output).Row(input).Row(
            Response(fit, "Impulse response", fit.Impulse, fit.ImpulseBand),
            Response(fit, "Step response", fit.StepResponse, fit.StepBand));
    }

    private static Panel Response(IdentifyFirResponse fit, string title, RepeatedField<double> values, FirBand band)
    {
        double[] lags = [.. Enumerable.Range(1, values.Count).Select(lag => lag * fit.Options.Step)];
        var unit = fit.Gain.Unit is "" ? "output per input" : fit.Gain.Unit;
        return new Panel("Lag (s)", Axis.Titled("Response", unit)) { Title = title, Height = 170 }
            .HorizontalLine(0)
            .Band(lags, band.Low, band.High)
            .Line(lags, values);
    }

    /// <summary>With a NaN at each missing stretch, so that no line is drawn across it.</summary>
    private static double[] Broken(FirSimulation simulation, RepeatedField<double> values)
    {
        var times = simulation.Times;
        var usual = times.Zip(times.Skip(1), (time, next) => next - time).Min();
        return
        [
            .. values.SelectMany(
                (value, i) => i > 0 && times[i] - times[i - 1] > 1.5 * usual ? [double.NaN, value] : new[] { value }),
        ];
    }
}
