namespace CardioMesh.Formats.Channels;

/// <summary>The sizes that a person's channels have, for guessing a unit and for noticing a wrong one.</summary>
internal static class Magnitudes
{
    /// <summary>Whether a channel's median, in its standard unit, could have been measured on a person.</summary>
    public static bool IsPlausible(string channel, double median) => channel switch
    {
        "vo2" or "vco2" => median is >= 30 and <= 9000,
        "vo2_kg" or "vco2_kg" => median is >= 0.5 and <= 120,
        "ve" => median is >= 1 and <= 300,
        "hr" => median is >= 15 and <= 260,
        "bf" => median is >= 2 and <= 90,
        "bp" or "sbp" or "dbp" => median is >= 15 and <= 350,
        "cardiac_output" => median is >= 0.5 and <= 50,
        "rr" => median is >= 230 and <= 4000,
        "peto2" or "petco2" => median is >= 15 and <= 760,
        "power" => median <= 3000,
        "speed" => median <= 150,
        "acc" or "acc_x" or "acc_y" or "acc_z" => Math.Abs(median) <= 16,
        _ => true,
    };

    /// <summary>
    /// The channel and unit that a column without a unit most likely has. Null where its size fits none.
    /// </summary>
    public static (string Channel, string Unit)? Guess(string channel, SampleBuffer values)
    {
        var standard = Synonyms.UnitOf(channel)!;
        if (values.SortedSample() is not { Count: > 0 } sample)
        {
            return (channel, standard);
        }

        var (median, high) = (sample[sample.Count / 2], sample[sample.Count * 95 / 100]);
        return channel switch
        {
            // Nobody takes up 7.5 L/min, and nobody at work stays under 7.5 mL/kg/min.
            "vo2" or "vco2" when high < 7.5 => (channel, "L/min"),
            "vo2" or "vco2" when high < 100 => ($"{channel}_kg", "mL/kg/min"),
            "ve" or "cardiac_output" when median > 1000 => (channel, "mL/min"),
            "rr" when IsPlausible(channel, 1000 * median) && median < 2 => (channel, "s"),
            "fes" when high > 1 => (channel, "%"),

            // Some oximeters give g/dL.
            "thb" when median is > 8 and < 18 => null,

            // Counts, milli-g and m/s² cannot be told apart.
            "acc" or "acc_x" or "acc_y" or "acc_z" when Math.Max(Math.Abs(median), Math.Abs(high) / 2) > 4 => null,
            _ => IsPlausible(channel, median) ? (channel, standard) : null,
        };
    }

    /// <summary>
    /// Whether the channel is measured in more than one unit, so that a missing unit deserves a warning.
    /// </summary>
    public static bool HasRivalUnits(string channel) =>
        channel is "vo2" or "vco2" or "ve" or "speed" or "acc" or "cardiac_output" or "hhb" or "thb" or "fes" or "rr";

    /// <summary>Devices write 0 for these when the sensor is off.</summary>
    public static bool ZeroIsMissing(string channel) =>
        channel is "hr" or "rr" or "bp" or "sbp" or "dbp" or "cardiac_output" or "mean_pressure" or "map" or "mbp";
}
