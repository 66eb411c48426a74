using CardioMesh.Analyses;
using CardioMesh.Analyses.Analyze;
using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Reports;
using CardioMesh.V1;
using CardioMesh.Web.Serving;
using Google.Protobuf;

namespace CardioMesh.Web.Forms;

/// <summary>The part of a form that chooses an analysis and its options.</summary>
internal static class AnalysisForm
{
    /// <summary>The name of the input that holds the chosen analysis's command.</summary>
    public const string Choice = "analysis";

    /// <summary>Leaves out any that names a file, since that would be one on the server's disk.</summary>
    public static IEnumerable<AnalysisOption> OptionsOf(IAnalysisDefinition analysis) =>
        analysis.Options.All.Where(option => option.ReadFile is null);

    public static string InputOf(IAnalysisDefinition analysis, AnalysisOption option) =>
        analysis.Info.Command + option.Flags[0];

    public static IAnalysisDefinition? Chosen(PageRequest page) =>
        page.Get<AnalysisCatalog>().All.FirstOrDefault(analysis => analysis.Info.Command == page.Input(Choice));

    /// <summary>An option such as a pair of bounds has one input for each number, all of one name.</summary>
    /// <returns>Null where they are all empty.</returns>
    public static string? Typed(PageRequest page, string input) =>
        page.Inputs(input).Where(text => text != "").ToList() is [_, ..] parts ? string.Join(',', parts) : null;

    /// <summary>Has the form show these options, until something else is typed.</summary>
    public static void Fill(PageRequest page, IAnalysisDefinition analysis, IMessage options)
    {
        page.Defaults[Choice] = analysis.Info.Command;
        foreach (var option in OptionsOf(analysis))
        {
            if (OptionText.Of(option, options) is { } text)
            {
                page.Defaults[InputOf(analysis, option)] = option.Parts.Count > 0 ? text.Split(',') : text;
            }
        }
    }

    /// <exception cref="RefusalException">No data could satisfy the options.</exception>
    public static IMessage Read(PageRequest page, IAnalysisDefinition analysis)
    {
        var options = analysis.Options.Parse(
            option => OptionsOf(analysis).Contains(option) ? Typed(page, InputOf(analysis, option)) : null);
        analysis.Options.Validate(options);
        return options;
    }

    /// <param name="trigger">Default: the analysis's own.</param>
    /// <exception cref="RefusalException">The rule could not work.</exception>
    public static Rule ReadRule(PageRequest page, Trigger? trigger)
    {
        var rule = Chosen(page) is { Triggers: [var usual, ..] } analysis
            ? analysis.ToRule(Read(page, analysis), trigger ?? usual, page.Get<Limits>())
            : throw RefusalException.BadOption("rule", "Choose an analysis.");
        return page.Input("id") is { Length: > 0 } id ? new(rule) { Id = id } : rule;
    }

    /// <summary>Names options as the form labels them.</summary>
    public static Vocabulary VocabularyOf(IAnalysisDefinition? analysis) => new(
        Vocabulary.Labels(OptionsNamedBy(analysis))
            .Concat(ReadingForm.Labels.Select(label => (label.Key, $"“{label.Value}”"))));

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
