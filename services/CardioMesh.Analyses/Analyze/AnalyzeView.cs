using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Analyze;

/// <summary>What was recognised, and then each result as its own analysis shows it.</summary>
internal static class AnalyzeView
{
    public static IEnumerable<ReportTable> Summary(AnalyzeSummary summary) =>
    [
        ReportTable.Line($"Recognised {summary.Protocol}."),
        .. Parts(summary).SelectMany(
            part => part.Analysis.Summarize(part.Response).Append(ReportTable.Line($"To repeat: {part.Command}"))),
    ];

    public static IEnumerable<ResultRow> Rows(AnalyzeSummary summary)
    {
        foreach (var (analysis, response, command) in Parts(summary))
        {
            foreach (var own in analysis.Rows(response).DefaultIfEmpty([]))
            {
                var row = new ResultRow
                {
                    { "recognised", summary.Protocol }, { "analysis", analysis.Info.Name }, { "command", command },
                };
                own.ToList().ForEach(cell => row.Add(cell.Key, cell.Value));
                yield return row;
            }
        }
    }

    /// <summary>The summary's warnings head the whole, so the further parts do not repeat theirs.</summary>
    public static Report Report(AnalyzeSummary summary, SignalSet? signals)
    {
        var reports = Parts(summary)
            .Select(part => part.Analysis.Describe(part.Response, signals) with { Command = part.Command })
            .ToList();
        return reports[0] with
        {
            Lead = $"Recognised {summary.Protocol}.",
            Further = [.. reports.Skip(1).Select(report => report with { Quality = null })],
        };
    }

    private static IEnumerable<(IAnalysisDefinition Analysis, IMessage Response, string Command)> Parts(
        AnalyzeSummary summary) => summary.Results.Zip(
            summary.Commands,
            (result, command) =>
                (AnalysisCatalog.Default.Find(result.Rule)!, ResultFields.OutcomeOf(result)!, command));
}
