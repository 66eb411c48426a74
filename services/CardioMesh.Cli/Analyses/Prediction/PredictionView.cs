using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.Reports.Prediction;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Prediction;

/// <summary>Predictions, validations and cards for a person, and for a spreadsheet.</summary>
internal static class PredictionView
{
    /// <summary>Shows a model's card, without the bytes of its file.</summary>
    public static void Print(Vo2ModelFile model, bool asJson)
    {
        if (asJson)
        {
            JsonOption.Print(new Vo2ModelFile { Checksum = model.Checksum, Card = model.Card });
            return;
        }

        if (model.Card.Description is not "")
        {
            Terminal.Line(model.Card.Description);
            Terminal.Line();
        }

        Terminal.Tables(Vo2Tables.Of(model));
        Terminal.Warnings(model.Card.Validation.Warnings);
    }

    public static void Save(this Vo2ModelFile model, string path) => AtomicFile.Write(path, model.Contents.WriteTo);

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
