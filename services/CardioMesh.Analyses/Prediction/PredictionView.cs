using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

/// <summary>Predictions and validations for a spreadsheet.</summary>
public static class PredictionView
{
    public static ResultRow Row(PredictVo2Response response) => new()
    {
        { "model", response.Options.Model is "" ? response.ModelChecksum : response.Options.Model },
        { "mass (kg)", response.Options.Mass },
        { "duration (s)", response.Duration },
        { "mean_vo2 (mL/min)", response.MeanVo2 },
        { "mean_vo2_kg (mL/kg/min)", response.MeanVo2Kg },
        { "energy (kcal)", response.Energy },
        { "out_of_range_share", response.OutOfRangeShare },
        { "rmse (mL/kg/min)", response.Score?.Rmse },
    };

    /// <summary>For each subject and for all: one row overall, and one for each intensity.</summary>
    public static void WriteScores(TextWriter writer, Vo2Validation validation)
    {
        string[] errors = ["rmse", "mae", "bias", "lower_limit", "upper_limit"];
        var table = new CsvTable(writer);
        table.Row(["subject", "intensity", "count", .. errors.Select(name => $"{name} (mL/kg/min)"), "r", "coverage"]);
        foreach (var whole in validation.Subjects.Append(validation.Overall))
        {
            foreach (var score in whole.Intensities.Prepend(whole))
            {
                table.Row(
                    whole.Subject is "" ? "all" : whole.Subject,
                    score.Intensity is "" ? "all" : score.Intensity,
                    score.Count,
                    score.Rmse,
                    score.Mae,
                    score.Bias,
                    score.HasLowerLimit ? score.LowerLimit : null,
                    score.HasUpperLimit ? score.UpperLimit : null,
                    score.HasR ? score.R : null,
                    score.Coverage);
            }
        }
    }
}
