using System.Collections;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Formats;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Studies.Export;

/// <summary>Results in long form, for a statistics package: a row for each estimate, whatever the analysis.</summary>
internal sealed class EstimateTable
{
    private readonly CsvTable table;

    public EstimateTable(CsvTable table)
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
        var outcome = Result.Descriptor.FindFieldByNumber((int)result.OutcomeCase)?.Accessor.GetValue(
            result) as IMessage;
        var warnings = outcome?.Descriptor.FindFieldByName("warnings")?.Accessor.GetValue(
            outcome) as IEnumerable<string>;
        foreach (var (quantity, estimate) in EstimatesIn(outcome, "").DefaultIfEmpty())
        {
            table.Row(
                ids.Subject,
                ids.Recording,
                result.Rule.Id,
                result.HasTriggerTime ? result.TriggerTime : null,
                RuleText.KindOf(result.Rule),
                quantity,
                estimate?.Value,
                estimate is { HasStandardError: true } ? estimate.StandardError : null,
                estimate is { HasLow: true } ? estimate.Low : null,
                estimate is { HasHigh: true } ? estimate.High : null,
                estimate?.Unit,
                string.Join(' ', warnings ?? []),
                result.Failure?.Message);
        }
    }

    /// <summary>Each estimate under its path in the JSON, such as <c>phases[0].tau</c>.</summary>
    private static IEnumerable<(string? Path, Estimate? Estimate)> EstimatesIn(object? value, string path) =>
        value switch
        {
            Estimate estimate => [(path, estimate)],
            IMessage message => message.Descriptor.Fields.InDeclarationOrder().SelectMany(field =>
                EstimatesIn(field.Accessor.GetValue(message), $"{path}.{field.JsonName}".TrimStart('.'))),
            IList list => list.OfType<IMessage>().SelectMany((item, index) => EstimatesIn(item, $"{path}[{index}]")),
            _ => [],
        };
}
