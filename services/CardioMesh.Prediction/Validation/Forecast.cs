using CardioMesh.Core.Statistics;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;
using MathNet.Numerics;

namespace CardioMesh.Prediction.Validation;

/// <summary>A prediction beside its measurement, in mL/kg/min.</summary>
/// <param name="Covered">Whether the measurement lies in the prediction's interval; null where it has none.</param>
internal readonly record struct Forecast(double Predicted, double Measured, bool? Covered = null)
{
    private const double Met = 3.5;

    public string Intensity => (Measured / Met) switch { < 2 => "rest", < 4 => "2-3.9", < 6 => "4-5.9", _ => "6+" };

    public static Forecast[] Of(double[] predicted, double[] measured, Vo2ErrorModel errors) =>
        [.. predicted.Zip(measured, (p, y) => new Forecast(p, y, y >= errors.Low(p) && y <= errors.High(p)))];

    /// <param name="forecasts">At least one.</param>
    public static Vo2Score Score(IReadOnlyCollection<Forecast> forecasts, string subject = "")
    {
        var score = Plain(forecasts);
        score.Subject = subject;
        foreach (var band in forecasts.GroupBy(each => each.Intensity).OrderBy(band => band.First().Measured))
        {
            score.Intensities.Add(new Vo2Score(Plain([.. band])) { Intensity = band.Key });
        }

        return score;
    }

    public static bool Varies(double[] values) => values.Max() - values.Min() > 1e-9;

    private static Vo2Score Plain(IReadOnlyCollection<Forecast> forecasts)
    {
        double[] predicted = [.. forecasts.Select(each => each.Predicted)];
        double[] measured = [.. forecasts.Select(each => each.Measured)];
        var score = new Vo2Score
        {
            Count = forecasts.Count,
            Rmse = Math.Sqrt(Distance.MSE(predicted, measured)),
            Mae = Distance.MAE(predicted, measured),
            Bias = predicted.Average() - measured.Average(),
        };
        if (forecasts.Count > 1)
        {
            var agreement = BlandAltman.Of(predicted, measured);
            (score.LowerLimit, score.UpperLimit) = (agreement.LowerLimit, agreement.UpperLimit);
        }

        if (Varies(predicted) && Varies(measured))
        {
            score.R = Pearson.Of(predicted, measured).R;
        }

        if (forecasts.First().Covered is not null)
        {
            score.Coverage = forecasts.Average(each => each.Covered is true ? 1.0 : 0);
        }

        return score;
    }
}
