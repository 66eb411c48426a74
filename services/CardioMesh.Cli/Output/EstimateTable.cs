using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Cli.Output;

/// <summary>Estimates for a person at a terminal, written as reports write them.</summary>
internal static class EstimateTable
{
    /// <summary>Rows whose estimate is unset are left out.</summary>
    public static void Print(params IEnumerable<(string Name, Estimate? Estimate)> rows) =>
        Terminal.Table(EstimateText.Headers, ReportTable.OfEstimates("", rows).Rows);

    /// <inheritdoc cref="EstimateText.InLine"/>
    public static string InLine(Estimate estimate) => EstimateText.InLine(estimate);
}
