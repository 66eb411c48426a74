using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

/// <summary>The tables of VO2 models, for the terminal and for pages alike.</summary>
public static class Vo2Tables
{
    private static readonly string[] ScoreHeaders =
        ["n", "RMSE", "MAE", "r", "bias", "limits of agreement", "in interval"];

    public static IEnumerable<ReportTable> Of(Vo2Validation validation)
    {
        yield return Scores(
            "Held-out subjects (mL/kg/min)", "subject", validation.Subjects.Select(each => (each.Subject, each)));
        yield return ByIntensity("All subjects, by measured intensity (mL/kg/min)", validation.Overall);
        foreach (var table in Summary(validation))
        {
            yield return table;
        }
    }

    public static IEnumerable<ReportTable> Of(PredictVo2Response response)
    {
        yield return ReportTable.OfFacts(
            "Prediction",
            ("model", $"{ModelOf(response)} ({response.ModelKind})"),
            ("body mass", $"{response.Options.Mass:G4} kg"),
            ("predicted time", $"{response.Duration / 60:0.#} min"),
            ("mean VO2", $"{response.MeanVo2:0} mL/min, {response.MeanVo2Kg:0.0} mL/kg/min"),
            ("energy", $"{response.Energy:0} kcal"),
            ("outside the training range", $"{response.OutOfRangeShare:0.#%} of the time"));
        if (response.Score is { } score)
        {
            yield return ByIntensity("Against the recording's measured VO2 (mL/kg/min)", score);
        }
    }

    public static IEnumerable<ReportTable> Of(Vo2ModelFile model)
    {
        var card = model.Card;
        (string Name, string Value)[] facts =
        [
            ("kind", card.Kind),
            ("checksum", model.Checksum),
            ("subjects", $"{card.SubjectCount}, of {Text(card.Mass)} kg"),
            ("measured VO2, central 99%", $"{Text(card.Vo2Kg)} mL/kg/min"),
            ("filters", Text(card.Filter)),
            ("chosen in training", string.Join("; ", card.Choices)),
            ("seed", $"{card.Validation.Options.Seed}"),
            ("personal gain", card.Calibration is { } own ? $"{own.Gain:0.000}, from {own.Duration:0} s" : ""),
        ];
        yield return ReportTable.OfFacts("Model", facts.Where(fact => fact.Value is not ""));
        yield return new("Features", ["feature", "unit", "training range"], [.. card.Features.Select(Cells)]);
        foreach (var table in card.Validation.Overall is null ? [] : Summary(card.Validation))
        {
            yield return table;
        }
    }

    internal static string ModelOf(PredictVo2Response response) =>
        response.Options.Model is "" ? $"file {response.ModelChecksum[..12]}" : response.Options.Model;

    private static IEnumerable<ReportTable> Summary(Vo2Validation validation)
    {
        yield return new ReportTable(
            "Means over held-out subjects (mL/kg/min)",
            ["model", "RMSE", "r", "in 95% interval"],
            [
                [
                    validation.Options.Model,
                    $"{validation.MeanRmse:0.000}",
                    R(validation.HasMeanR, validation.MeanR),
                    $"{validation.Overall.Coverage:0.0%}",
                ],
                .. validation.Baselines.Select(
                    each => new[] { each.Name, $"{each.MeanRmse:0.000}", R(each.HasMeanR, each.MeanR), "-" }),
            ]);
        if (validation.Calibration is { } check)
        {
            yield return ReportTable.OfFacts(
                $"Calibrated on the first {validation.Options.Calibration} s, scored on the rest",
                ("mean RMSE without", $"{check.MeanRmseBefore:0.000} mL/kg/min"),
                ("mean RMSE with", $"{check.MeanRmseAfter:0.000} mL/kg/min"),
                ("in 95% interval", $"{check.Overall?.Coverage:0.0%}"));
        }

        foreach (var (name, dynamics) in new[] { ("MNG", validation.Mng), ("Tau", validation.Tau) })
        {
            if (dynamics?.Bias is not null)
            {
                yield return ReportTable.OfEstimates(
                    $"{name} from predicted against measured VO2, {dynamics.Pairs.Count} recordings",
                    ("r", dynamics.R),
                    ("bias", dynamics.Bias));
            }
        }
    }

    private static ReportTable ByIntensity(string title, Vo2Score score) =>
        Scores(title, "METs", score.Intensities.Select(band => (band.Intensity, band)).Append(("all", score)));

    private static ReportTable Scores(string title, string first, IEnumerable<(string Name, Vo2Score Score)> rows) =>
        new(title, [first, .. ScoreHeaders], [.. rows.Select(row => Cells(row.Name, row.Score))]);

    private static string[] Cells(string name, Vo2Score score) =>
    [
        name,
        $"{score.Count}",
        $"{score.Rmse:0.00}",
        $"{score.Mae:0.00}",
        R(score.HasR, score.R),
        $"{score.Bias:0.00}",
        score.HasLowerLimit ? $"{score.LowerLimit:0.00} to {score.UpperLimit:0.00}" : "-",
        $"{score.Coverage:0.0%}",
    ];

    private static string[] Cells(Vo2Feature feature) =>
        [feature.Name, feature.Unit + (feature.PerKg ? " per kg" : ""), Text(feature.Range)];

    private static string R(bool known, double r) => known ? $"{r:0.000}" : "-";

    private static string Text(Vo2Range range) => $"{range.Low:G4} to {range.High:G4}";

    private static string Text(Vo2Filter filter) => $"{filter.Rate} Hz, " + filter switch
    {
        { TimeConstants.Count: > 0 } => $"causal lags of {string.Join(", ", filter.TimeConstants)} s",
        { HasCutoff: true } => $"{(filter.ZeroPhase ? "zero-phase" : "causal")} low-pass at {filter.Cutoff} Hz",
        _ => "unfiltered",
    };
}
