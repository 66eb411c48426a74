using CardioMesh.V1;

namespace CardioMesh.Reports;

/// <summary>An estimate in writing, to the digits that its uncertainty supports.</summary>
public static class EstimateText
{
    /// <summary>The headers above <see cref="Cells"/>.</summary>
    public static IReadOnlyList<string> Headers { get; } = ["", "value", "unit", "95% interval", "SE"];

    /// <summary>Such as <c>22.7 s (20.1 to 25.3)</c>.</summary>
    public static string InLine(Estimate estimate) =>
        $"{Number(estimate.Value, estimate)} {estimate.Unit}".TrimEnd()
        + (estimate.HasLow ? $" ({Interval(estimate)})" : "");

    public static string[] Cells(string name, Estimate estimate) =>
    [
        name,
        Number(estimate.Value, estimate),
        estimate.Unit,
        estimate.HasLow ? Interval(estimate) : "-",
        estimate.HasStandardError ? Number(estimate.StandardError, estimate) : "-",
    ];

    private static string Interval(Estimate estimate) =>
        Number(estimate.Low, estimate) + (estimate.HasHigh ? $" to {Number(estimate.High, estimate)}" : " or more");

    /// <summary>
    /// To the second digit of the standard error or else the third of the value, and to at most six of the value.
    /// </summary>
    private static string Number(double number, Estimate estimate)
    {
        var size = Math.Abs(estimate.Value);
        var step = estimate.HasStandardError ? Math.Max(estimate.StandardError, size / 1e4) : size / 10;
        var decimals = step > 0 ? 1 - (int)Math.Floor(Math.Log10(step)) : 0;
        return number.ToString($"F{Math.Clamp(decimals, 0, 12)}", null);
    }
}
