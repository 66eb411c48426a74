using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;
using MathNet.Numerics;

namespace CardioMesh.Prediction.Validation;

/// <summary>What a model has to beat, on the same folds.</summary>
internal static class Baselines
{
    public static IEnumerable<Vo2Baseline> Of(Cohort cohort, CancellationToken cancellation)
    {
        Vo2Baseline?[] all =
        [
            Score("mean", cohort, recording => recording.Measured, Mean, cancellation),
            Score("hr-line", cohort, recording => recording.Find("hr"), Line, cancellation),
            Score("acsm", cohort, AcsmOf, _ => vo2 => vo2, cancellation),
        ];
        return all.OfType<Vo2Baseline>();
    }

    /// <returns>Null where some subject lacks the input.</returns>
    private static Vo2Baseline? Score(
        string name,
        Cohort cohort,
        Func<Observed, double[]?> input,
        Func<Pair[], Func<double, double>> fit,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var subjects = Array.ConvertAll(cohort.Subjects, subject => subject.Recordings
            .SelectMany(each => input(each)?.Zip(each.Measured, (x, y) => new Pair(x, y)) ?? [])
            .Where(pair => Math.Abs(pair.Input) < 1e12 && !double.IsNaN(pair.Measured))
            .ToArray());
        if (subjects.Any(pairs => pairs.Length == 0))
        {
            return null;
        }

        var forecasts = new List<Forecast[]>();
        foreach (var fold in Fold.Split(subjects, cohort.Options.Folds))
        {
            cancellation.ThrowIfCancellationRequested();
            var predict = fit([.. fold.Training.SelectMany(pairs => pairs)]);
            forecasts.AddRange(fold.HeldOut.Select(
                pairs => Array.ConvertAll(pairs, pair => new Forecast(predict(pair.Input), pair.Measured))));
        }

        var scores = forecasts.ConvertAll(own => Forecast.Score(own));
        cancellation.ThrowIfCancellationRequested();
        var baseline = new Vo2Baseline
        {
            Name = name,
            MeanRmse = scores.Average(score => score.Rmse),
            Overall = Forecast.Score([.. forecasts.SelectMany(own => own)]),
        };
        if (CrossValidation.MeanR(scores) is { } r)
        {
            baseline.MeanR = r;
        }

        return baseline;
    }

    private static Func<double, double> Mean(Pair[] pairs)
    {
        var mean = pairs.Average(pair => pair.Measured);
        return _ => mean;
    }

    private static Func<double, double> Line(Pair[] pairs) =>
        Array.ConvertAll(pairs, pair => pair.Input) is var inputs && Forecast.Varies(inputs)
            ? Fit.LineFunc(inputs, Array.ConvertAll(pairs, pair => pair.Measured))
            : Mean(pairs);

    private static double[]? AcsmOf(Observed recording) =>
        (recording.Find("speed"), recording.Find("grade")) is ({ } speed, { } grade)
            ? [.. speed.Zip(grade, Acsm.Vo2)]
            : null;

    private readonly record struct Pair(double Input, double Measured);
}
