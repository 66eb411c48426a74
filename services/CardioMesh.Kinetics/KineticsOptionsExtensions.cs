using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>What follows from completed options.</summary>
public static class KineticsOptionsExtensions
{
    /// <summary>The channel's name without its source.</summary>
    public static string Quantity(this KineticsOptions options) => options.Channel.Split('/')[^1];

    public static bool IsVo2(this KineticsOptions options) => options.Quantity() is "vo2" or "vo2_kg";

    public static bool FitsPhase1(this KineticsOptions options) =>
        options is { Model: "tri" or "piecewise" } or { Model: "bi", Phase1: 0, StartRule: "fixed" };
}
