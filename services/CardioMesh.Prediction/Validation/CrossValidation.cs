using CardioMesh.Core.Results;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Validation;

/// <summary>Holds subjects out, trains on the others, and scores the predictions.</summary>
internal static class CrossValidation
{
    private const int FewSubjects = 8;
    private const double LeastCoverage = 0.9;

    /// <param name="foldDone">Called after each fold.</param>
    /// <returns>In the cohort's order.</returns>
    public static List<HeldOutSubject> Predict(Cohort cohort, Action foldDone, CancellationToken cancellation)
    {
        var trainer = new Trainer(cohort.Options, cohort.Features, cancellation);
        var heldOut = new List<HeldOutSubject>();
        foreach (var fold in Fold.Split(cohort.Subjects, cohort.Options.Folds))
        {
            var model = TrainedModel.Seal(trainer.Fit(fold.Training));
            heldOut.AddRange(fold.HeldOut.Select(subject => new HeldOutSubject(subject, model, cancellation)));
            foldDone();
        }

        return [.. heldOut.OrderBy(held => Array.IndexOf(cohort.Subjects, held.Subject))];
    }

    public static Vo2Validation Score(Cohort cohort, List<HeldOutSubject> heldOut, CancellationToken cancellation)
    {
        var options = cohort.Options;
        var validation = new Vo2Validation
        {
            Subjects = { heldOut.Select(held => Forecast.Score(held.Forecasts, held.Subject.Name)) },
            Overall = Forecast.Score([.. heldOut.SelectMany(held => held.Forecasts)]),
            Baselines = { Baselines.Of(cohort, cancellation) },
            Calibration = options.HasCalibration ? CalibrationCheck.Of(heldOut, options.Calibration) : null,
            Options = options,
        };
        validation.MeanRmse = validation.Subjects.Average(score => score.Rmse);
        if (MeanR(validation.Subjects) is { } r)
        {
            validation.MeanR = r;
        }

        if (options.Model != ModelKind.Steady)
        {
            var dynamics = new DynamicsCheck(options, cancellation);
            (validation.Mng, validation.Tau) = (dynamics.Mng(heldOut), dynamics.Tau(heldOut));
        }

        validation.Warnings.Add([.. cohort.Warnings, .. Warnings(validation, cohort)]);
        return validation;
    }

    public static double? MeanR(IEnumerable<Vo2Score> scores) =>
        scores.Average(score => score.HasR ? score.R : null as double?);

    private static IEnumerable<string> Warnings(Vo2Validation validation, Cohort cohort)
    {
        if (cohort.Subjects.Length < FewSubjects)
        {
            yield return $"With {cohort.Subjects.Length} subjects, the scores and the intervals are rough guides to "
                + "the next subject.";
        }

        if (validation.Overall.Coverage < LeastCoverage)
        {
            yield return $"The 95% intervals covered only {validation.Overall.Coverage:0%} on held-out subjects.";
        }

        if (validation.Baselines.MinBy(each => each.MeanRmse) is { } best && best.MeanRmse <= validation.MeanRmse)
        {
            yield return $"The model does no better than the baseline '{best.Name}'.";
        }

        if (cohort.Options.HasCalibration && validation.Calibration?.Subjects.Count != cohort.Subjects.Length)
        {
            yield return "Calibration is scored only for subjects with measured VO2 both within and after its time.";
        }

        var withOnsets = cohort.Subjects.SelectMany(subject => subject.Sources)
            .Count(source => source.Onsets.Count + cohort.Options.Onsets.Count > 0);
        if (withOnsets - (validation.Tau?.Pairs.Count ?? 0) is var unfitted and > 0)
        {
            yield return $"{unfitted} of {withOnsets} recordings gave no tau from predicted or from measured VO2.";
        }

        if (validation.Mng is not null || validation.Tau is not null)
        {
            yield return PredictedOutput.Warning;
        }

        if (cohort.Options.MngInput is not "" && validation.Mng is null)
        {
            yield return $"No recording follows a PRBS or PRTS in '{cohort.Options.MngInput}', so MNG is not compared.";
        }
    }
}
