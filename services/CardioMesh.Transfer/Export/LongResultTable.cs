using CardioMesh.Core.Results;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Export;

/// <summary>Results in long form, for a statistics package: a row for each estimate, whatever the analysis.</summary>
internal sealed class LongResultTable
{
    private readonly CsvTable table;

    public LongResultTable(CsvTable table)
    {
        this.table = table;
        table.Row(
            "subject", "recording", "rule", "trigger time (s)", "analysis", "quantity",
            "value", "standard error", "low", "high", "unit", "warnings", "failure");
    }

    /// <summary>A result with no estimate, such as a failure, still gets one row.</summary>
    public void Add(Result result)
    {
        var ids = Scope.Of(result.Name[..result.Name.LastIndexOf("/results/", StringComparison.Ordinal)]);
        var outcome = ResultFields.OutcomeOf(result);
        foreach (var (quantity, estimate) in ResultFields.Estimates(outcome).DefaultIfEmpty())
        {
            table.Row(
                ids.Subject,
                ids.Recording,
                result.Rule.Id,
                result.HasTriggerTime ? result.TriggerTime : null,
                ResultFields.AnalysisOf(result.Rule),
                quantity,
                estimate?.Value,
                estimate is { HasStandardError: true } ? estimate.StandardError : null,
                estimate is { HasLow: true } ? estimate.Low : null,
                estimate is { HasHigh: true } ? estimate.High : null,
                estimate?.Unit,
                string.Join(' ', ResultFields.Warnings(outcome)),
                result.Failure?.Message);
        }
    }
}
