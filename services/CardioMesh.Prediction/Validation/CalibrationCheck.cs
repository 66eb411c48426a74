using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Validation;

/// <summary>Calibrates each held-out subject on the start of its first recording, and scores the rest.</summary>
internal static class CalibrationCheck
{
    /// <summary>Null where no subject has samples on both sides of the split.</summary>
    public static Vo2CalibrationCheck? Of(IEnumerable<HeldOutSubject> subjects, double seconds)
    {
        var (check, before, pooled) = (new Vo2CalibrationCheck(), new List<double>(), new List<Forecast>());
        foreach (var held in subjects)
        {
            var first = held.Subject.Recordings[0];
            var used = PersonalGain.RowsWithin(first, seconds).Length;
            if (used == 0 || used == held.Forecasts.Length)
            {
                continue;
            }

            var gain = PersonalGain.Of(first, held.Predicted[0], seconds, held.Errors).Gain;
            var rest = held.Forecasts[used..];
            var calibrated = Forecast.Of(
                Array.ConvertAll(rest, each => gain * each.Predicted),
                Array.ConvertAll(rest, each => each.Measured),
                held.Errors);
            before.Add(Forecast.Score(rest).Rmse);
            check.Subjects.Add(Forecast.Score(calibrated, held.Subject.Name));
            pooled.AddRange(calibrated);
        }

        if (pooled.Count == 0)
        {
            return null;
        }

        (check.MeanRmseBefore, check.MeanRmseAfter) = (before.Average(), check.Subjects.Average(score => score.Rmse));
        check.Overall = Forecast.Score(pooled);
        return check;
    }
}
