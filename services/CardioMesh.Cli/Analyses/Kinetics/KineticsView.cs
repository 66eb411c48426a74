using CardioMesh.Cli.Output;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Kinetics;

/// <summary>A kinetics fit for a person, and for a spreadsheet.</summary>
internal static class KineticsView
{
    public static void Print(FitKineticsResponse fit)
    {
        var (options, quality) = (fit.Options, fit.Diagnostics);
        Terminal.Line($"{options.Channel}, {fit.Model} fit of the steps at {string.Join(", ", options.Onsets)} s");
        EstimateTable.Print(
        [
            ("baseline", fit.Baseline),
            .. fit.Phases.SelectMany(phase => new[] { ("amplitude", phase.Amplitude), ("delay", phase.Delay), ("tau", phase.Tau) }),
            ("mean response time", fit.MeanResponseTime),
        ]);
        Terminal.Line(
            $"{quality.PointCount} points, {quality.DroppedCount} errant breaths dropped, "
            + $"RMSE {quality.Rmse:G4} {fit.Baseline.Unit}, r {quality.R:0.000}");
    }

    public static ResultRow Row(FitKineticsResponse fit)
    {
        var row = new ResultRow
        {
            { "channel", fit.Options.Channel },
            { "model", fit.Model },
            { "repeats", fit.Options.Onsets.Count },
            { "baseline", fit.Baseline },
        };
        foreach (var (index, phase) in fit.Phases.Index())
        {
            row.Add($"amplitude{index + 1}", phase.Amplitude);
            row.Add($"delay{index + 1}", phase.Delay);
            row.Add($"tau{index + 1}", phase.Tau);
        }

        row.Add("mean_response_time", fit.MeanResponseTime);
        row.Add("rss", fit.Rss);
        row.Add("points", fit.Diagnostics.PointCount);
        row.Add("dropped", fit.Diagnostics.DroppedCount);
        return row;
    }
}
