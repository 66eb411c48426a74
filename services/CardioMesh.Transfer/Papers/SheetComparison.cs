using CardioMesh.Formats.Exports;

namespace CardioMesh.Transfer.Papers;

/// <summary>Finds the numbers of a paper's sheet that differ by more than another processor's rounding.</summary>
internal static class SheetComparison
{
    /// <summary>Processors round differently, and a search can carry that into the later digits.</summary>
    private const double Tolerance = 1e-6;

    public static IEnumerable<string> Differences(Sheet fresh, Sheet? printed) =>
        from row in Enumerable.Range(0, Math.Max(fresh.Rows.Count, printed?.Rows.Count ?? 0))
        let now = fresh.Rows.ElementAtOrDefault(row) ?? []
        let then = printed?.Rows.ElementAtOrDefault(row) ?? []
        from column in Enumerable.Range(0, Math.Max(now.Length, then.Length))
        let found = PaperSheets.NumberIn(now.ElementAtOrDefault(column))
        let expected = PaperSheets.NumberIn(then.ElementAtOrDefault(column))
        where found != expected
        let size = Math.Max(Math.Abs(expected ?? 0), ScaleOf(column, fresh.Rows[0], now))
        where !(Math.Abs(found - expected ?? double.NaN) <= Tolerance * size)
        select $"{fresh.Name}, row {row + 1}, {fresh.Rows[0].ElementAtOrDefault(column)}: the workbook has "
            + $"{Spelt(expected)}, and this gives {Spelt(found)}.";

    /// <summary>
    /// A difference can fall near zero by chance, and keeps the rounding of its terms. So an estimate and its limits
    /// are also held against their interval's width, and a statistic without a unit against 1.
    /// </summary>
    private static double ScaleOf(int column, object?[] headers, object?[] row)
    {
        if (Header(column) is "Statistic" or "F" or "Effect size")
        {
            return 1;
        }

        var lastOfEstimate = column + (Header(column + 1).Contains(", SE", StringComparison.Ordinal) ? 3 : 2);
        for (var high = column; high <= lastOfEstimate; high++)
        {
            if (Header(high).Contains("95% high", StringComparison.Ordinal))
            {
                return Number(high) - Number(high - 1) ?? 0;
            }
        }

        return 0;

        string Header(int index) => headers.ElementAtOrDefault(index) as string ?? "";

        double? Number(int index) => PaperSheets.NumberIn(row.ElementAtOrDefault(index));
    }

    private static string Spelt(double? number) => number is null ? "nothing" : $"{number:G8}";
}
