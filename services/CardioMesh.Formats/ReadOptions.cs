using CardioMesh.Core;
using CardioMesh.Formats.Descriptions;
using CardioMesh.Formats.Tables;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>What a file cannot say about itself. Most files need none of it.</summary>
public sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>Columns to take as given channels, ahead of the synonyms.</summary>
    public IReadOnlyList<ColumnMap> Maps { get; init; } = [];

    /// <summary>
    /// A point or a comma, which settles numbers such as 1,234. Default: decided from the other numbers.
    /// </summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of text that has no byte-order mark. Default: UTF-8, or else Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The only sheet of a workbook to read. Default: each that adds channels to the longest.</summary>
    public string? Sheet { get; init; }

    /// <summary>Rows per second, for a table that has no time column. Default: none.</summary>
    public double? Rate
    {
        get;
        init => field = value is null or (> 0 and < 1e9)
            ? value
            : throw RefusalException.BadOption("row-rate", "--row-rate must be above 0. Give the rows per second.");
    }

    /// <summary>Where the file was recorded, such as Europe/Berlin. Default: times are taken as written.</summary>
    public string? TimeZone
    {
        get;
        init => field = value is null ? null : LocalTimes.ZoneNamed(value).Id;
    }

    /// <summary>The description that the user named. Default: a built-in one, if the table is recognised.</summary>
    public DeviceDescription? Device { get; private init; }

    /// <summary>Whether raw axes also give <c>acc</c> and <c>cadence</c>, as a study's plan needs them.</summary>
    public bool AddsGait { get; init; }

    /// <summary>
    /// Whether rows are still being added. Whatever later rows could change is then left out, such as half a row.
    /// </summary>
    public bool IsGrowing { get; init; }

    public CancellationToken Cancellation { get; init; }

    internal ColumnMap? TimeMap => Maps.FirstOrDefault(map => map.Channel == ColumnMap.Time);

    /// <summary>Null for anything but <c>point</c> and <c>comma</c>.</summary>
    public static char? DecimalMarkNamed(string? name) => name switch { "point" => '.', "comma" => ',', _ => null };

    internal ReadOptions WithTime(string column, string unit) => this with
    {
        Maps = [new(ColumnMap.Time, column, unit), .. Maps.Where(map => map.Channel != ColumnMap.Time)],
    };

    /// <summary>These options, with their gaps filled from a device's description.</summary>
    public ReadOptions For(DeviceDescription device) => this with
    {
        Device = device,
        Maps =
        [
            .. Maps,
            .. BuiltInDevices.All.Contains(device)
                ? []
                : device.Maps.Select(ColumnMap.Parse).Where(map => Maps.All(given => given.Channel != map.Channel)),
        ],
        DecimalMark = DecimalMark ?? DecimalMarkNamed(device.Decimal),
        Encoding = Encoding ?? (device.Encoding is "" ? null : device.Encoding),
        Sheet = Sheet ?? (device.Sheet is "" ? null : device.Sheet),
        Rate = Rate ?? (device.HasRowRate ? device.RowRate : null),
        TimeZone = TimeZone ?? (device.TimeZone is "" ? null : device.TimeZone),
    };
}
