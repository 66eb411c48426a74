using CardioMesh.Cli.Output;
using CardioMesh.Reports.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

/// <summary>The terminal shows the same tables as the report.</summary>
internal static class CohortView
{
    public static void Print(CohortStatistics statistics)
    {
        var report = CohortReport.Of(statistics);
        Terminal.Line(report.Title);
        Terminal.Tables(report.Tables.Where(table => table.Rows.Count > 0));
        Terminal.Warnings(report.Warnings);
    }
}
