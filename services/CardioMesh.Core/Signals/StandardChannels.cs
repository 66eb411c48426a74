namespace CardioMesh.Core.Signals;

/// <summary>
/// The channels whose meaning and unit are fixed. Any other name is a custom channel and keeps its unit.
/// </summary>
public static class StandardChannels
{
    private static readonly Dictionary<string, string> Units = new()
    {
        ["vo2"] = "mL/min",
        ["vco2"] = "mL/min",
        ["vo2_kg"] = "mL/kg/min",
        ["vco2_kg"] = "mL/kg/min",
        ["ve"] = "L/min",
        ["bf"] = "1/min",
        ["cadence"] = "1/min",
        ["hr"] = "bpm",
        ["power"] = "W",
        ["speed"] = "km/h",
        ["grade"] = "%",
        ["acc"] = "g",
        ["cardiac_output"] = "L/min",
        ["bp"] = "mmHg",
        ["sbp"] = "mmHg",
        ["dbp"] = "mmHg",
        ["angle"] = "deg",
        ["stepping"] = "1/min",
        ["fes"] = "0..1",
        ["hhb"] = "µM",
        ["thb"] = "µM",
        ["tsi"] = "%",
    };

    /// <summary>The channel's standard unit, or null for a custom channel.</summary>
    public static string? UnitOf(string channel) => Units.GetValueOrDefault(channel);
}
