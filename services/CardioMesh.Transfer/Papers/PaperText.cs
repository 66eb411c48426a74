using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Reports.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Papers;

/// <summary>The words of an archive for a paper.</summary>
public static class PaperText
{
    /// <summary>What was done to the study as a whole, and nothing that was not.</summary>
    public static string Methods(Paper paper)
    {
        string[] sentences =
        [
            $"Recordings were analysed with {paper.Manifest.Software}.",
            .. paper.Methods.Select(Analysis),
            Review(paper),
            Omissions(paper),
            .. paper.Comparisons
                .Where(comparison => comparison.HasTests)
                .SelectMany(comparison => CohortReport.MethodsOf(comparison.Statistics!))
                .Distinct(),
            paper.Comparisons.Count(comparison => comparison.HasTests) > 1
                ? "No p was corrected for the number of outcomes or of comparisons."
                : "",
        ];
        return string.Join(' ', sentences.Where(sentence => sentence is not ""));
    }

    internal static string ReadMe(Paper paper, string archive, IEnumerable<string> warnings) => $"""
        {(paper.Study.DisplayName is "" ? paper.Study.Name : $"{paper.Study.DisplayName} ({paper.Study.Name})")}

        results.xlsx   The subjects' characteristics, each result, the statistics, and what was left out and why.
        methods.txt    A methods paragraph, with the options and versions used.
        figures/       Each comparison at a journal's column width, as PDF, PNG and SVG, with its caption.
        fits/          The figure of each result.
        data/          The samples and options that each result was computed from.
        paper.json     The study's design, its subjects and its results, for the command below.

        This command needs no server. It analyses the samples again, computes the statistics from the new results,
        and compares every number with the workbook's. It takes this archive, or the folder that it was unpacked to.

            cardiomesh reproduce {archive}

        The archive holds each subject's samples under a pseudonym. Check your consent forms before you share it.

        {string.Join('\n', warnings)}
        """;

    private static string Analysis(Method method)
    {
        var (analysis, results) = method;
        var versions = results.Select(result => ResultFields.Field(ResultFields.OutcomeOf(result), "provenance"))
            .OfType<Provenance>()
            .Select(provenance => provenance.AlgorithmVersion)
            .Distinct()
            .Order();
        var options = analysis.Options.Complete(results[0].Rule.Analysis.Options()!);
        var words = OptionText.InWords(analysis.Options.All.Where(IsShared), options);
        return $"{analysis.Info.Title} (algorithm version {string.Join(" and ", versions)}) gave {results.Count:N0} "
            + $"{(results.Count == 1 ? "result" : "results")}{(words is "" ? "" : $", with these options. {words}")}.";

        bool IsShared(AnalysisOption option) => !option.IsPerRecording && option.Name is not ("exclude" or "until");
    }

    private static string Review(Paper paper)
    {
        var results = paper.Results.ToList();
        return $"Of the {results.Count:N0} results used, from {paper.Participants.Count:N0} subjects, a reviewer "
            + $"approved {results.Count(result => result.Approval is not null):N0}, excluded samples from "
            + $"{results.Count(result => result.Adjustments is { Exclusions.Count: > 0 }):N0}, and set the timing or "
            + $"threshold of {results.Count(result => result.Adjustments is { Options.Count: > 0 }):N0}.";
    }

    private static string Omissions(Paper paper) => paper.Omissions is []
        ? "Nothing was left out."
        : "These visits or results were left out: "
            + string.Join("; ", paper.Omissions.CountBy(one => one.Reason).Select(all => $"{all.Key}, {all.Value:N0}"))
            + ".";
}
