using CardioMesh.Reports.Figures;

namespace CardioMesh.Reports;

public static class ChannelText
{
    /// <summary>For an axis.</summary>
    public static string Titled(string channel, string unit) => Axis.Titled(Symbol(channel), unit);

    /// <summary>As a journal prints it. A custom channel keeps its name.</summary>
    public static string Symbol(string channel) => channel switch
    {
        "vo2" or "vo2_kg" => "VO₂",
        "vco2" or "vco2_kg" => "VCO₂",
        "ve" or "hr" or "tsi" => channel.ToUpperInvariant(),
        "hhb" => "HHb",
        "thb" => "tHb",
        "cardiac_output" => "Cardiac output",
        "avo2diff" => "a-vO₂ difference",
        "sbp" or "dbp" or "bp" or "fes" => channel.ToUpperInvariant(),
        "vo2_predicted" or "vo2_kg_predicted" => "Predicted VO₂",
        "bf" => "Breathing rate",
        "acc" => "Acceleration",
        "power" or "speed" or "grade" or "angle" or "cadence" or "stepping" =>
            char.ToUpperInvariant(channel[0]) + channel[1..],
        _ => channel,
    };
}
