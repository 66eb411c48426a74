using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

/// <summary>What both the terminal and the report list of an impulse response.</summary>
public static class FirTables
{
    public static IEnumerable<(string Name, Estimate? Estimate)> Estimates(IdentifyFirResponse fit) =>
    [
        ("gain", fit.Gain),
        ("mean response time", fit.MeanResponseTime),
        ("first-order gain", fit.FirstOrder.GainEstimate),
        ("first-order mean response time", fit.FirstOrder.MeanResponseTime),
        ("output at rest", new() { Value = fit.RestingOutput, Unit = fit.OutputUnit }),
    ];

    public static ReportTable Models(IdentifyFirResponse fit)
    {
        List<IReadOnlyList<string>> rows =
        [
            [
                "impulse response",
                Percent(fit.FitPercent),
                Percent(fit.HasHeldOutFitPercent ? fit.HeldOutFitPercent : null),
                $"{fit.Gain.Value:G4}",
                "-",
                "-",
            ],
            Row("first order with delay", fit.FirstOrder, $"{fit.FirstOrder.Delay:G3}"),
            fit.Arx is null
                ? ["first-order ARX (no time constant)", "-", "-", "-", "-", "-"]
                : Row("first-order ARX", fit.Arx, "-"),
        ];
        return new(
            "Fits of the free-run simulation",
            ["model", "in-sample", "held-out", "gain", "tau (s)", "delay (s)"],
            rows);

        static string[] Row(string name, FirBaseline model, string delay) =>
        [
            name,
            Percent(model.FitPercent),
            Percent(model.HasHeldOutFitPercent ? model.HeldOutFitPercent : null),
            $"{model.Gain:G4}",
            $"{model.Tau:G3}",
            delay,
        ];
    }

    /// <summary>The estimator, and the hyperparameters that it has.</summary>
    public static IEnumerable<(string Name, string Value)> Tuning(IdentifyFirResponse fit)
    {
        var used = fit.Hyperparameters;
        (string Name, string Value)[] facts =
        [
            ("estimator", fit.Options.Estimator),
            ("kernel", used.Kernel),
            ("scale", used.HasScale ? $"{used.Scale:G4}" : ""),
            ("decay", used.HasDecay ? $"{used.Decay:G6}" : ""),
            ("correlation", used.HasCorrelation ? $"{used.Correlation:G6}" : ""),
            ("gamma", used.HasGamma ? $"{used.Gamma:G4}" : ""),
            ("alpha", used.HasAlpha ? $"{used.Alpha:G4}" : ""),
        ];
        return facts.Where(fact => fact.Value is not "");
    }

    internal static string Percent(double? fit) => fit is null ? "-" : $"{fit:0.0}%";
}
