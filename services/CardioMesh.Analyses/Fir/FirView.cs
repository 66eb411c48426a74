using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

/// <summary>An impulse response for a person, and for a spreadsheet.</summary>
internal static class FirView
{
    public static IEnumerable<ReportTable> Summary(IdentifyFirResponse fit) =>
    [
        ReportTable.Line(
            $"{fit.Options.Input} to {fit.Options.Output}, {fit.Options.Order} lags of {fit.Options.Step} s, "
            + $"{fit.Diagnostics.Rows} rows"),
        ReportTable.OfEstimates(
            string.Join(", ", FirTables.Tuning(fit).Select(fact => $"{fact.Name} {fact.Value}")),
            FirTables.Estimates(fit)),
        FirTables.Models(fit),
    ];

    public static ResultRow Row(IdentifyFirResponse fit)
    {
        var (options, used) = (fit.Options, fit.Hyperparameters);
        return new ResultRow
        {
            { "input", options.Input },
            { "output", options.Output },
            { "estimator", options.Estimator },
            { "kernel", used.Kernel },
            { "order", options.Order },
            { "step (s)", options.Step },
            { "gain", fit.Gain },
            { "mean_response_time", fit.MeanResponseTime },
            { fit.OutputUnit is "" ? "offset" : $"offset ({fit.OutputUnit})", fit.Offset },
            { "in_sample_fit (%)", fit.FitPercent },
            { "held_out_fit (%)", fit.HasHeldOutFitPercent ? fit.HeldOutFitPercent : null },
            { "first_order_tau (s)", fit.FirstOrder.Tau },
            { "first_order_delay (s)", fit.FirstOrder.Delay },
            { "first_order_in_sample_fit (%)", fit.FirstOrder.FitPercent },
            { "first_order_held_out_fit (%)", HeldOut(fit.FirstOrder) },
            { "arx_in_sample_fit (%)", fit.Arx?.FitPercent },
            { "arx_held_out_fit (%)", HeldOut(fit.Arx) },
            { "scale", used.HasScale ? used.Scale : null },
            { "decay", used.HasDecay ? used.Decay : null },
            { "correlation", used.HasCorrelation ? used.Correlation : null },
            { "gamma", used.HasGamma ? used.Gamma : null },
            { "alpha", used.HasAlpha ? used.Alpha : null },
            { "rows", fit.Diagnostics.Rows },
            { "first_order_gain", fit.FirstOrder.GainEstimate },
            { "first_order_mean_response_time", fit.FirstOrder.MeanResponseTime },
            { "initial_terms", fit.Diagnostics.InitialTerms },
        };
    }

    private static double? HeldOut(FirBaseline? model) =>
        model is { HasHeldOutFitPercent: true } ? model.HeldOutFitPercent : null;
}
