using CardioMesh.Analyses;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.Formats.Exports;
using CardioMesh.Reports.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Papers;

/// <summary>The paper's workbook, which holds every number of the archive.</summary>
internal static class PaperSheets
{
    public static List<Sheet> Of(Paper paper) =>
    [
        Characteristics(paper),
        new ResultSheet(paper.Study, paper.Analyses).Of(paper.Results, paper.Subjects),
        Descriptions(paper),
        Tests(paper),
        .. paper.Comparisons.Exists(one => one.Statistics?.MixedModel is not null) ? MixedModels(paper) : [],
        new(
            "Left out",
            [
                ["Reason", "Count"],
                .. paper.Omissions.CountBy(one => one.Reason).Select(all => Row(all.Key, all.Value)),
            ]),
        new(
            "Left out, each",
            [
                ["Subject", "Visit", "Rule", "Reason", "Detail"],
                .. paper.Omissions.Select(one => Row(one.Subject, one.Visit, one.Rule, one.Reason, one.Detail)),
            ]),
        new(
            "Notes",
            [
                ["Comparison", "Note"],
                .. paper.Comparisons.SelectMany(one => one.Notes, (one, note) => Row(one.Title, note)),
            ]),
    ];

    public static int CountNumbers(IEnumerable<Sheet> sheets) =>
        sheets.SelectMany(sheet => sheet.Rows).SelectMany(row => row).Count(cell => NumberIn(cell) is not null);

    public static double? NumberIn(object? cell) =>
        cell is double or int && Convert.ToDouble(cell, null) is var number && double.IsFinite(number) ? number : null;

    private static object?[] Row(params object?[] cells) => cells;

    private static Sheet Characteristics(Paper paper)
    {
        var all = paper.Participants;
        List<(string Title, List<Subject> Subjects)> columns =
        [
            ("All", all),
            .. all.GroupBy(subject => subject.Attributes?.Group ?? "")
                .Where(group => group.Key is not "")
                .OrderBy(group => paper.Study.Groups.IndexOf(group.Key))
                .Select(group => (group.Key, group.ToList())),
        ];
        List<object?[]> rows =
        [
            ["Characteristic", .. columns.Select(column => column.Title)],
            Across("Subjects", subjects => subjects.Count),
            .. all.Select(SexOf).Distinct().Order(StringComparer.Ordinal)
                .Select(sex => Across($"Sex: {sex}", subjects => subjects.Count(subject => SexOf(subject) == sex))),
            .. all.Select(subject => subject.Site).Except([""]).Order(StringComparer.Ordinal)
                .Select(site => Across($"At {site}", subjects => subjects.Count(subject => subject.Site == site))),
        ];
        foreach (var (path, title, _) in Outcome.OfSubject)
        {
            rows.Add(Across($"{title}, known for", subjects => Described(subjects, path)?.Count ?? 0));
            rows.Add(Across($"{title}, mean", subjects => Described(subjects, path)?.Mean));
            rows.Add(Across($"{title}, SD", subjects => Described(subjects, path)?.StandardDeviation));
        }

        return new("Subjects", rows);

        object?[] Across(string title, Func<List<Subject>, object?> cell) =>
            [title, .. columns.Select(column => cell(column.Subjects))];
    }

    private static string SexOf(Subject subject) => subject.Attributes?.Sex is [_, ..] sex ? sex : "not known";

    private static Description? Described(List<Subject> subjects, string field)
    {
        var path = new ResultPath(field);
        double[] values =
            [.. subjects.Select(subject => path.Read(new() { Subject = subject.Attributes })?.Number).OfType<double>()];
        return values is [] ? null : Description.Of(values);
    }

    private static Sheet Descriptions(Paper paper) => new(
        "Descriptions",
        [
            [
                "Comparison", "Sample", "Unit", "n", "Mean", "95% low", "95% high", "SD", "Median", "Lower quartile",
                "Upper quartile", "Minimum", "Maximum",
            ],
            .. from comparison in paper.Comparisons
               from sample in comparison.Statistics?.Samples ?? []
               select (object?[])
               [
                   comparison.Title, CohortWords.TitleOf(sample), sample.Unit, sample.Count, .. Cells(sample.Mean),
                   sample.HasStandardDeviation ? sample.StandardDeviation : null, sample.Median, sample.LowerQuartile,
                   sample.UpperQuartile, sample.Minimum, sample.Maximum,
               ],
        ]);

    private static Sheet Tests(Paper paper) => new(
        "Tests",
        [
            [
                "Comparison", "Test", "Of", "Statistic", "df", "Error df", "p", "Corrected p", "Estimate", "95% low",
                "95% high", "Effect size",
            ],
            .. from comparison in paper.Comparisons
               from test in comparison.Statistics?.Tests ?? []
               let freedom = test.DegreesOfFreedom.Cast<object?>()
               select (object?[])
               [
                   comparison.Title, CohortTables.TitleOf(test.Name),
                   CohortTables.SamplesOf(test, comparison.Statistics!), test.Statistic,
                   freedom.ElementAtOrDefault(0), freedom.ElementAtOrDefault(1), test.P,
                   test.HasCorrectedP ? test.CorrectedP : null, .. Cells(test.Estimate),
                   test.HasEffectSize ? test.EffectSize : null,
               ],
        ]);

    private static Sheet[] MixedModels(Paper paper)
    {
        var models = paper.Comparisons.Where(one => one.Statistics?.MixedModel is not null)
            .Select(one => (one.Title, Model: one.Statistics!.MixedModel));
        return
        [
            new(
                "Mixed models",
                [
                    ["Comparison", "Term", "F", "df", "Error df", "p"],
                    .. from one in models
                       from term in one.Model.Terms
                       let name = MixedModelView.TitleOf(term)
                       select Row(one.Title, name, term.F, term.NumeratorDf, term.DenominatorDf, term.P),
                ]),
            new(
                "Model estimates",
                [
                    ["Comparison", "Of", "Estimate", "95% low", "95% high", "df", "p", "Corrected p"],
                    .. from one in models
                       from mean in one.Model.Means
                       select Row([one.Title, MixedModelView.TitleOf(mean), .. Cells(mean.Mean)]),
                    .. from one in models
                       from contrast in one.Model.Contrasts
                       select (object?[])
                       [
                           one.Title, contrast.Name, .. Cells(contrast.Estimate), contrast.DegreesOfFreedom,
                           contrast.Estimate.P, contrast.HasCorrectedP ? contrast.CorrectedP : null,
                       ],
                ]),
        ];
    }

    private static object?[] Cells(Estimate? estimate) =>
    [
        estimate?.Value,
        estimate is { HasLow: true } ? estimate.Low : null,
        estimate is { HasHigh: true } ? estimate.High : null,
    ];
}
