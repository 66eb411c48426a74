using CardioMesh.Core.Signals;
using CardioMesh.V1;
using static CardioMesh.Kinetics.Options.OptionChecks;

namespace CardioMesh.Kinetics.Options;

/// <summary>The physiological bounds of the phases that a model has.</summary>
internal static class BoundsDefaults
{
    private const double ShortestTau = 0.01;

    public static bool FitsPhase1(this KineticsOptions options) =>
        options is { Model: "tri" or "piecewise" } or { Model: "bi", Phase1: 0, StartRule: "fixed" };

    public static void Complete(KineticsOptions options)
    {
        if (options.Model is "piecewise")
        {
            options.Phase1TauBounds ??= Of(1, 1000);
            options.TauBounds ??= Of(1, 1000);
            options.SlowTauBounds ??= Of(1, 1000);
            options.DelayBounds ??= Of(0, options.Duration);
            options.SlowDelayBounds ??= Of(0, options.Duration);
        }
        else
        {
            CompleteAdditive(options);
        }

        Check("tau_bounds", options.TauBounds, ShortestTau);
        Check("slow_tau_bounds", options.SlowTauBounds, ShortestTau);
        Check("phase1_tau_bounds", options.Phase1TauBounds, ShortestTau);
        Check("delay_bounds", options.DelayBounds, -1000);
        Check("slow_delay_bounds", options.SlowDelayBounds, 0);
        Check("phase1_delay_bounds", options.Phase1DelayBounds, 0);
    }

    private static void CompleteAdditive(KineticsOptions options)
    {
        // Ventilation, CO2 output and heart rate are slower than VO2.
        options.TauBounds ??= Of(1, options.Model is "mono" && !options.IsVo2() ? 300 : 100);

        // Phases I and II get ranges apart, or else they could swap places.
        options.DelayBounds ??= Of(options.FitsPhase1() ? 10 : 0, 60);
        if (options.FitsPhase1())
        {
            options.Phase1TauBounds ??= Of(1, 30);
            options.Phase1DelayBounds ??= Of(0, 10);
        }

        if (options.Model is "tri" or "auto" || (options.Model is "bi" && !options.FitsPhase1()))
        {
            options.SlowTauBounds ??= Of(10, 300);
            options.SlowDelayBounds ??= Of(Math.Min(30, options.Duration), options.Duration);
        }
    }

    private static KineticsBounds Of(double low, double high) => new() { Low = low, High = high };

    private static void Check(string field, KineticsBounds? bounds, double least) =>
        Require(
            bounds is null
            || (least <= bounds.Low && bounds.Low <= bounds.High && bounds.High <= SignalValidation.MaxSeconds),
            field,
            $"{Flag(field)} takes LOW,HIGH in seconds, with LOW at least {least} and HIGH no less than LOW.");
}
