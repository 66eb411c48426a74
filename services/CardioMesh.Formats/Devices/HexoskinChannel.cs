using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// One file of a Hexoskin record. The scales are those of Hexoskin's list of data types and of its own converter.
/// </summary>
/// <param name="Scale">What one count is worth in the unit.</param>
/// <param name="AstroskinScale">The same for the Astroskin, where it differs.</param>
internal sealed record HexoskinChannel(string Name, string Unit, double Scale = 1, double? AstroskinScale = null)
{
    public const string Intervals = "RR_interval", IntervalFlags = "RR_interval_quality";

    /// <summary>Of two for one channel, the first gets its name.</summary>
    public static IReadOnlyList<HexoskinChannel> All { get; } =
    [
        new("heart_rate", "bpm"),
        new("breathing_rate", "rpm", 1, AstroskinScale: 0.1),
        new("minute_ventilation", "mL/min", 13.28, AstroskinScale: 1),
        new("minute_ventilation_adjusted", "mL/min", 10),
        new("minute_ventilation_cl", "mL/min", 10),
        new("activity", "g", 1 / 256.0),
        new("cadence", "spm"),
        new("tidal_volume", "mL", 13.28, AstroskinScale: 1),
        new("tidal_volume_adjusted", "mL"),
        new("SPO2", "%"),
        new("heart_rate_quality", ""),
        new("breathing_rate_quality", ""),
        new("acceleration_X", "g", 1 / 256.0),
        new("acceleration_Y", "g", 1 / 256.0),
        new("acceleration_Z", "g", 1 / 256.0),
        new(Intervals, "ms", 1000 / 256.0, AstroskinScale: 1),
        new(IntervalFlags, ""),
    ];

    public ColumnLabel Label => new(Name.Replace("_cl", "_adjusted"), Unit);

    /// <summary>The other WAV files have one value at the end of each second, whatever rate they state.</summary>
    public bool IsWaveform => Name.StartsWith("acceleration", StringComparison.Ordinal);

    public bool IsSigned => Unit is "g";

    public static HexoskinChannel? Of(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() is ".wav" or ".csv"
            ? All.FirstOrDefault(channel =>
                channel.Name.Equals(Path.GetFileNameWithoutExtension(fileName), StringComparison.OrdinalIgnoreCase))
            : null;
}
