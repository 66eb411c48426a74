using CardioMesh.Analyses;
using CardioMesh.Analyses.Analyze;
using CardioMesh.Analyses.Options;
using CardioMesh.Reports;
using CardioMesh.Web.Serving;
using Google.Protobuf;

namespace CardioMesh.Web;

/// <summary>The part of a form that chooses an analysis and its options.</summary>
internal static class AnalysisForm
{
    /// <summary>The name of the input that holds the chosen analysis's command.</summary>
    public const string Choice = "analysis";

    /// <summary>The labels of the options for reading a file, which the readers name by flag.</summary>
    public static readonly Dictionary<string, string> ReadingLabels = new()
    {
        ["--map"] = "Columns",
        ["--decimal"] = "Decimal mark",
        ["--sheet"] = "Sheet",
        ["--encoding"] = "Encoding",
        ["--row-rate"] = "Rows per second",
    };

    /// <summary>Leaves out any that names a file, since that would be one on the server's disk.</summary>
    public static IEnumerable<AnalysisOption> OptionsOf(IAnalysisDefinition analysis) =>
        analysis.Options.All.Where(option => option.ReadFile is null);

    public static string InputOf(IAnalysisDefinition analysis, AnalysisOption option) =>
        analysis.Info.Command + option.Flags[0];

    public static IAnalysisDefinition? Chosen(Visit visit) =>
        visit.Get<AnalysisCatalog>().All.FirstOrDefault(analysis => analysis.Info.Command == visit.Input(Choice));

    /// <summary>An option such as a pair of bounds has one input for each number, all of one name.</summary>
    public static string[] Typed(Visit visit, string input) => visit.Http.Request.HasFormContentType
        ? [.. visit.Http.Request.Form[input].Select(text => text?.Trim() ?? "")]
        : [];

    /// <exception cref="Core.RefusalException">No data could satisfy the options.</exception>
    public static IMessage Read(Visit visit, IAnalysisDefinition analysis)
    {
        var options = analysis.Options.Parse(option =>
            OptionsOf(analysis).Contains(option)
            && Typed(visit, InputOf(analysis, option)).Where(text => text != "").ToList() is [_, ..] parts
                ? string.Join(',', parts)
                : null);
        analysis.Options.Validate(options);
        return options;
    }

    /// <summary>Names options as the form labels them.</summary>
    public static Vocabulary VocabularyOf(IAnalysisDefinition? analysis) => new(
        Vocabulary.Labels(OptionsNamedBy(analysis))
            .Concat(ReadingLabels.Select(label => (label.Key, $"“{label.Value}”"))));

    public static Report InLabels(this Report report, IAnalysisDefinition? analysis) => report with
    {
        Quality = report.Quality is { } quality ? VocabularyOf(analysis).Reword(quality.Clone()) : null,
        Warnings = [.. report.Warnings.Select(VocabularyOf(analysis).Reword)],
    };

    /// <summary>What <c>analyze</c> says concerns the options of whichever analysis it chose.</summary>
    private static IEnumerable<AnalysisOption> OptionsNamedBy(IAnalysisDefinition? analysis) =>
        analysis is AnalyzeDefinition
            ? AnalysisCatalog.Default.All.SelectMany(other => other.Options.All)
            : analysis?.Options.All ?? [];
}
