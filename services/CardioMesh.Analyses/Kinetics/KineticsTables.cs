using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Kinetics;

/// <summary>The rows that show a kinetics fit to a person, in a report or at a terminal.</summary>
public static class KineticsTables
{
    public static IEnumerable<(string Name, Estimate? Estimate)> Estimates(FitKineticsResponse fit) =>
    [
        ("baseline", fit.Baseline),
        .. fit.Phases.SelectMany((_, index) => OfPhase(fit, index)),
        ("mean response time", fit.MeanResponseTime),
        ($"value at {fit.WindowEnd:0} s", fit.Phases.Count > 1 ? fit.EndValue : null),
        ($"gain over {Math.Abs(fit.StepWatts):0} W", fit.Gain),
        (fit.Options.Direction is "off" ? "O2 excess" : "O2 deficit", fit.OxygenDeficit),
    ];

    public static ReportTable Comparison(FitKineticsResponse fit) => new(
        "Models compared",
        ["model", "phases", "parameters", "RSS", "AICc above least", "F", "p"],
        [
            .. fit.Comparison.Select(row => new[]
            {
                row.Chosen ? $"{row.Model} ({(fit.HasSlowComponentProbability ? "likelier" : "chosen")})" : row.Model,
                $"{row.PhaseCount}",
                $"{row.ParameterCount}",
                row.Rss >= 1e5 ? $"{row.Rss:F0}" : $"{row.Rss:G5}",
                $"{row.Aicc - fit.Comparison.Min(other => other.Aicc):F1}",
                row.HasF ? $"{row.F:F2}" : "-",
                row.HasP ? P(row.P) : "-",
            }),
        ]);

    /// <summary>Empty for a single repeat.</summary>
    public static ReportTable Repeats(FitKineticsResponse fit) => new(
        "Each repeat alone",
        ["repeat", "amplitude", "tau", "mean response time", ""],
        [
            .. fit.Repeats.Where(repeat => repeat.Amplitude is not null).Select(repeat => new[]
            {
                $"{repeat.Recording} at {repeat.Onset:0.#} s".TrimStart(),
                EstimateText.InLine(repeat.Amplitude),
                EstimateText.InLine(repeat.Tau),
                EstimateText.InLine(repeat.MeanResponseTime),
                repeat.Outlier ? "outlier" : "",
            }),
        ]);

    internal static string P(double p) => p < 0.001 ? "<0.001" : $"{p:0.000}";

    internal static string Title(KineticsPhase phase) =>
        phase.Name switch { "cardiodynamic" => "phase I", "slow" => "slow component", _ => "phase II" };

    private static IEnumerable<(string, Estimate?)> OfPhase(FitKineticsResponse fit, int index)
    {
        var phase = fit.Phases[index];
        var prefix = fit.Phases.Count > 1 ? $"{Title(phase)} " : "";
        var frozen = fit.Model is "piecewise" && index + 1 < fit.Phases.Count;
        return
        [
            (Name("amplitude"), phase.Amplitude),
            (Name("delay"), phase.Delay),
            (Name("tau"), phase.Tau),
            ($"{prefix}rise reached", frozen || phase.Name is "slow" ? phase.RiseByEnd : null),
        ];

        string Name(string parameter) =>
            fit.ActiveBounds.Any(bound => bound.Phase == index && bound.Parameter == parameter)
                ? $"{prefix}{parameter} (on bound)"
                : prefix + parameter;
    }
}
