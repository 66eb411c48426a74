using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>What follows from completed options.</summary>
public static class KineticsOptionsExtensions
{
    /// <summary>The channel's name without its source.</summary>
    public static string Quantity(this KineticsOptions options) => options.Channel.Split('/')[^1];

    public static bool IsVo2(this KineticsOptions options) => options.Quantity() is "vo2" or "vo2_kg";

    /// <summary>From near-infrared spectroscopy of the muscle.</summary>
    public static bool IsNirs(this KineticsOptions options) => options.Quantity() is "hhb" or "tsi";

    /// <summary>The options of <c>mono</c> with the bounds that <c>auto</c> would have.</summary>
    internal static KineticsOptions AsAveraged(this KineticsOptions options) => new(options)
    {
        Model = "auto",
        TauBounds = options.TauBounds is { Low: 1, High: 100 } ? new() { Low = 1, High = 300 } : options.TauBounds,
        SlowTauBounds = new() { Low = 10, High = 300 },
        SlowDelayBounds = new() { Low = Math.Min(30, options.Duration), High = options.Duration },
    };

    public static bool FitsPhase1(this KineticsOptions options) =>
        options is { Model: "tri" or "piecewise" } or { Model: "bi", Phase1: 0, StartRule: "fixed" };
}
