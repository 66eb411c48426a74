namespace CardioMesh.Formats.Exports;

/// <summary>The standard channels in words, for readers who have never used CardioMesh.</summary>
internal static class ChannelMeanings
{
    public static string Of(string channel) => channel switch
    {
        "vo2" => "Oxygen uptake.",
        "vco2" => "Carbon dioxide output.",
        "vo2_kg" => "Oxygen uptake for each kilogram of body mass.",
        "vco2_kg" => "Carbon dioxide output for each kilogram of body mass.",
        "ve" => "Minute ventilation.",
        "bf" => "Breathing frequency.",
        "cadence" => "Steps or pedal turns a minute.",
        "hr" => "Heart rate.",
        "power" => "Work rate.",
        "speed" => "Speed of walking or running.",
        "grade" => "Slope of the treadmill or the ground.",
        "acc" => "Magnitude of acceleration, without gravity.",
        "cardiac_output" => "Cardiac output.",
        "bp" => "Arterial pressure waveform.",
        "sbp" => "Systolic pressure.",
        "dbp" => "Diastolic pressure.",
        "angle" => "Angle of the tilt table.",
        "stepping" => "Rate of passive stepping.",
        "fes" => "Level of functional electrical stimulation.",
        "hhb" => "Deoxygenated haemoglobin, by near-infrared spectroscopy.",
        "thb" => "Total haemoglobin, by near-infrared spectroscopy.",
        "tsi" => "Tissue saturation index.",
        _ => "A channel named by its source.",
    };
}
