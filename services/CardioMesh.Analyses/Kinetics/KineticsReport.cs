using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Kinetics;

public static class KineticsReport
{
    private const int MaxDroppedListed = 60;

    public static Report Of(FitKineticsResponse response)
    {
        var report = new Report($"{ChannelText.Symbol(response.Options.Channel)} kinetics")
        {
            Tables = [Estimates(response)],
        };

        // Results of the first version hold neither the figure's data nor the window.
        return response.Plot is null ? report : report with
        {
            Figure = Draw(response),
            Tables = [.. report.Tables, .. Details(response).Where(table => table.Rows.Count > 0)],
            Methods = KineticsMethods.Of(response),
        };
    }

    private static Figure Draw(FitKineticsResponse fit)
    {
        var (plot, options, unit) = (fit.Plot, fit.Options, fit.Baseline.Unit);
        var time = options.Direction is "off" ? "Time from the start of recovery (s)" : "Time from the onset (s)";
        var panel = new Panel(time, ChannelText.Titled(options.Channel, unit)) { Height = 260 };
        if (fit.WindowStart > 0)
        {
            panel.Span(0, fit.WindowStart, "not fitted");
        }

        if (plot.Breaths.Times[^1] > fit.WindowEnd)
        {
            panel.Span(fit.WindowEnd, options.Duration, fit.WindowStart > 0 ? "" : "not fitted");
        }

        var (samples, dropped) = (KineticsMethods.Samples(options), fit.Dropped
            .Select(breath => (Time: breath.Time - options.Onsets[breath.Repeat - 1], breath.Value))
            .Where(breath => breath.Time >= -options.Baseline && breath.Time <= options.Duration)
            .ToList());
        panel.VerticalLine(0, stroke: Stroke.Thin)
            .Points(X(plot.Breaths), Y(plot.Breaths), samples, Ink.Grey, Symbol.SmallDot)
            .Band(X(plot.BandLow), Y(plot.BandLow), Y(plot.BandHigh), "95% band")
            .Points(X(plot.Bins), Y(plot.Bins), "bin means", Ink.Black, Symbol.Ring)
            .Line(X(plot.Curve), Y(plot.Curve), "fit");
        foreach (var (index, partial) in plot.PartialCurves.Index())
        {
            var label = fit.Phases[index].Name == fit.Phases[index + 1].Name
                ? ""
                : $"up to {KineticsTables.Title(fit.Phases[index])}";
            panel.Line(X(partial), Y(partial), label, index == 0 ? Ink.Green : Ink.Purple, Stroke.Dashed);
        }

        if (dropped.Count > 0)
        {
            panel.Points(
                dropped.Select(b => b.Time), dropped.Select(b => b.Value), "dropped", Ink.Vermilion, Symbol.Cross);
        }

        if (fit.Phases.Count > 1)
        {
            var starts = fit.Phases.Where(phase => phase.Delay.Value <= fit.WindowEnd);
            panel.Markers(
                starts.Select(phase => new Marker { Time = phase.Delay.Value, Label = KineticsTables.Title(phase) }));
        }

        var tau = fit.Phases.First(phase => phase.Name is "primary").Tau;
        var caption =
            $"The {samples} of {KineticsMethods.Repeats(options)} and the {KineticsMethods.NameOfFit(fit)}, "
            + $"with its pointwise 95% band and, below, its residuals. Tau is {EstimateText.InLine(tau)}.";
        return new Figure(caption).Row(panel).Row(Residuals(fit, panel));
    }

    /// <summary>On an axis that is even about zero, with a round tick on each side.</summary>
    private static Panel Residuals(FitKineticsResponse fit, Panel above)
    {
        var largest = Math.Max(fit.Residuals.Max(Math.Abs), 1e-9);
        var power = Math.Pow(10, Math.Floor(Math.Log10(largest)));
        var axis = new Axis(Axis.Titled("Residual", fit.Baseline.Unit))
        {
            Min = -1.1 * largest,
            Max = 1.1 * largest,
            Step = power * Math.Floor(largest / power),
        };
        return above.Below(axis).HorizontalLine(0).Points(fit.ResidualTimes, fit.Residuals, symbol: Symbol.SmallDot);
    }

    private static ReportTable Estimates(FitKineticsResponse fit)
    {
        var rows = KineticsTables.Estimates(fit).Where(row => row.Estimate is not null);
        return new(
            "Estimates", [.. EstimateText.Headers, "SE (%)", "p"], [.. rows.Select(r => Cells(r.Name, r.Estimate!))]);

        static string[] Cells(string name, Estimate estimate) =>
        [
            .. EstimateText.Cells(name, estimate),
            estimate.HasRelativeError ? $"{estimate.RelativeError:F1}" : "-",
            estimate.HasP ? KineticsTables.P(estimate.P) : "-",
        ];
    }

    private static IEnumerable<ReportTable> Details(FitKineticsResponse fit)
    {
        var (quality, unit) = (fit.Diagnostics, fit.Baseline.Unit);
        var repeats = fit.HasRepeatsNeeded ? $"{fit.RepeatsNeeded}" : "-";
        yield return ReportTable.OfFacts(
            "Slow component",
            fit.HasSlowComponentProbability ? [("probability", $"{fit.SlowComponentProbability:0.00}")] : []);
        yield return KineticsTables.Repeats(fit);
        yield return KineticsTables.Comparison(fit);
        yield return ReportTable.OfFacts(
            "Quality of the fit",
            ("points", $"{quality.PointCount}"),
            ("RMSE", $"{quality.Rmse:G4} {unit}"),
            ("r", $"{quality.R:0.000}"),
            ("runs test", $"{quality.Runs} runs" + (quality.HasRunsP ? $", p {KineticsTables.P(quality.RunsP)}" : "")),
            ("serial correlation", quality.HasSerialCorrelation ? $"{quality.SerialCorrelation:0.00}" : "-"),
            ("search", quality.StopReason),
            ($"repeats for tau within ±{fit.Options.TargetHalfWidth} s", repeats));
        var listed = fit.Dropped.Take(MaxDroppedListed)
            .Select(b => new[] { $"{b.Repeat}", $"{b.Time:0.#}", $"{b.Value:G5}" });
        yield return new(
            quality.DroppedCount > MaxDroppedListed ? $"The first {MaxDroppedListed} dropped" : "Dropped",
            ["repeat", "time (s)", Axis.Titled("value", unit)],
            [.. listed]);
    }

    private static IEnumerable<double> X(KineticsTrace trace) => trace.Times.Select(time => (double)time);

    private static IEnumerable<double> Y(KineticsTrace trace) => trace.Values.Select(value => (double)value);
}
