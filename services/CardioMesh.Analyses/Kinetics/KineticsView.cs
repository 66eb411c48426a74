using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Kinetics;

/// <summary>A kinetics fit for a person, and for a spreadsheet.</summary>
internal static class KineticsView
{
    public static IEnumerable<ReportTable> Summary(FitKineticsResponse fit)
    {
        var (options, quality) = (fit.Options, fit.Diagnostics);
        var source = fit.OnsetSource is "given" or "" ? "" : $" (from {fit.OnsetSource})";
        var window = fit.WindowEnd > 0 ? $", {fit.WindowStart:0.#} to {fit.WindowEnd:0.#} s after each" : "";
        var heading = $"{options.Channel}, {KineticsMethods.NameOfFit(fit)} of the steps at "
            + $"{Onsets(fit, ", ")} s{source}{window}";
        return
        [
            ReportTable.OfEstimates(heading, KineticsTables.Estimates(fit)),
            fit.HasSlowComponentProbability
                ? ReportTable.Line($"Probability of a slow component: {fit.SlowComponentProbability:0.00}")
                : KineticsTables.Comparison(fit) with { Title = "" },
            KineticsTables.Repeats(fit) with { Title = "" },
            ReportTable.Line(
                $"{quality.PointCount} points, {quality.DroppedCount} errant dropped, "
                + $"RMSE {quality.Rmse:G4} {fit.Baseline.Unit}, r {quality.R:0.000}"
                + (quality.HasRunsP ? $", runs test p {quality.RunsP:0.000}" : "")
                + (quality.HasSerialCorrelation ? $", serial correlation {quality.SerialCorrelation:0.00}" : "")),
        ];
    }

    /// <summary>Phase II has the same columns in every model, so that a batch of <c>auto</c> fits lines up.</summary>
    public static ResultRow Row(FitKineticsResponse fit)
    {
        var quality = fit.Diagnostics;
        var row = new ResultRow
        {
            { "channel", fit.Options.Channel },
            { "model", fit.Model },
            { "direction", fit.Options.Direction },
            { "repeats", fit.Options.Onsets.Count },
            { "onsets (s)", Onsets(fit, " ") },
            { "window_start (s)", fit.WindowStart },
            { "window_end (s)", fit.WindowEnd },
            { "baseline", fit.Baseline },
        };
        foreach (var (index, phase) in fit.Phases.Index())
        {
            row.Add(Column(index, "amplitude"), phase.Amplitude);
            row.Add(Column(index, "delay"), phase.Delay);
            row.Add(Column(index, "tau"), phase.Tau);
            row.Add(Column(index, "rise_by_end"), phase.RiseByEnd);
        }

        row.Add("mean_response_time", fit.MeanResponseTime);
        row.Add("end_value", fit.EndValue);
        row.Add("gain", fit.Gain);
        row.Add("oxygen_deficit", fit.OxygenDeficit);
        row.Add("repeats_needed", fit.HasRepeatsNeeded ? fit.RepeatsNeeded : (int?)null);
        row.Add("rss", fit.Rss);
        row.Add("rmse", quality.Rmse);
        row.Add("r", quality.R);
        row.Add("runs_p", quality.HasRunsP ? quality.RunsP : (double?)null);
        row.Add("points", quality.PointCount);
        row.Add("dropped", quality.DroppedCount);
        row.Add("on_bound", string.Join(' ', fit.ActiveBounds.Select(bound => Column(bound.Phase, bound.Parameter))));
        row.Add("slow_component_probability", fit.HasSlowComponentProbability ? fit.SlowComponentProbability : null);
        return row;

        // A piecewise curve can have two phases before phase II, or two after it.
        string Column(int index, string parameter)
        {
            var name = fit.Phases[index].Name;
            var second = index > 0 && fit.Phases[index - 1].Name == name ? "2" : "";
            return name is "primary" ? parameter : $"{name}{second}_{parameter}";
        }
    }

    private static string Onsets(FitKineticsResponse fit, string separator) =>
        string.Join(separator, fit.Options.Onsets.Select(onset => $"{onset:0.###}"));
}
