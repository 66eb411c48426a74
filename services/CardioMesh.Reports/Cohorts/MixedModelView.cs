using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Reports.Cohorts;

/// <summary>A mixed model's tables, figure and methods.</summary>
public static class MixedModelView
{
    private static readonly Symbol[] Symbols = [Symbol.Square, Symbol.Dot, Symbol.Triangle, Symbol.Ring, Symbol.Cross];

    public static string TitleOf(MixedModelTerm term) =>
        string.Join(" × ", term.Name.Split(':').Select(CohortWords.OfLabel));

    public static string TitleOf(EstimatedMean mean) =>
        mean.Group is "" ? mean.Condition : $"{mean.Group}, {mean.Condition}";

    internal static IEnumerable<ReportTable> Tables(MixedModel model) =>
    [
        new(
            $"Mixed model of {model.ValueCount:N0} values from {model.SubjectCount:N0} subjects",
            ["", "F", "df", "p"],
            [
                .. model.Terms.Select(term => new[]
                {
                    TitleOf(term), $"{term.F:0.###}", $"{term.NumeratorDf}, {term.DenominatorDf:0.#}",
                        CohortWords.Probability(term.P),
                }),
            ]),
        ReportTable.OfEstimates("Estimated means", model.Means.Select(mean => (TitleOf(mean), (Estimate?)mean.Mean))),
        new(
            "Differences",
            ["", "estimate (95% interval)", "df", "p", "corrected p"],
            [
                .. model.Contrasts.Select(contrast => new[]
                {
                    contrast.Name,
                    EstimateText.InLine(contrast.Estimate),
                    $"{contrast.DegreesOfFreedom:0.#}",
                    CohortWords.Probability(contrast.Estimate.P),
                    contrast.HasCorrectedP ? CohortWords.Probability(contrast.CorrectedP) : "",
                }),
            ]),
        ReportTable.OfFacts(
            "Standard deviations", ("between subjects", $"{model.SubjectSd:G4}"),
                ("within a subject", $"{model.ResidualSd:G4}")),
    ];

    internal static Figure Figure(CohortStatistics response)
    {
        var groups = response.MixedModel.Means.Zip(response.Samples).GroupBy(cell => cell.First.Group).ToList();
        var across = new Axis(CohortWords.Capitalized(CohortWords.OfLabel(response.Options.Within)))
        {
            Categories = [.. groups[0].Select(cell => cell.First.Condition)],
        };
        var panel = new Panel(across, Axis.Titled(response.Quantities()[0], response.Samples[0].Unit));
        var width = 0.5 / groups.Count;
        foreach (var (index, cells) in groups.Index())
        {
            var (ink, means) = (Inks.At(index), cells.Select(cell => cell.First.Mean).ToList());
            double[] places =
                [.. means.Select((_, condition) => condition + width * (index - (groups.Count - 1) / 2.0))];
            foreach (var (place, (_, sample)) in places.Zip(cells))
            {
                var beside = sample.Values.Select((_, subject) => place + width * (0.3 + CohortFigure.Jitter(subject)));
                panel.Points(beside, sample.Values, ink: ink, symbol: Symbol.SmallDot);
            }

            panel.Line(places, means.Select(mean => mean.Value), ink: ink)
                .ErrorBars(places, means.Select(mean => mean.Low), means.Select(mean => mean.High), ink: ink)
                .Points(places, means.Select(mean => mean.Value), cells.Key, ink, Symbols[index % Symbols.Length]);
        }

        return new Figure("The estimated means with their 95% intervals, and beside them each subject's value.")
            .Row(panel);
    }

    internal static string Methods(CohortStatistics response) =>
        "A linear mixed model was fitted by REML, with "
        + $"{string.Join(", ", response.MixedModel.Terms.Select(TitleOf))} as "
        + "fixed effects and a random intercept for each subject. Subjects with missing values stayed in. Terms had "
        + "type III F tests with Satterthwaite's degrees of freedom. Each kind of difference was corrected by Holm's "
        + "method; intervals were not.";
}
