using CardioMesh.Core;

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

    /// <summary>The only sheet of a workbook to read. Default: the one with the longest time series.</summary>
    public string? Sheet { get; init; }

    /// <summary>Rows per second, for a table that has no time column. Default: none.</summary>
    public double? Rate { get; init; }

    public CancellationToken Cancellation { get; init; }

    internal ColumnMap? TimeMap => Maps.FirstOrDefault(map => map.Channel == ColumnMap.Time);
}
