using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// The whole procedure from subjects to a model, with every choice and the intervals. It sees only the subjects that
/// it is given, and validation runs it anew for each fold, so what is scored is what is shipped.
/// </summary>
internal sealed class Trainer(Vo2TrainingOptions options, FeatureSet features, CancellationToken cancellation)
{
    private const int InnerFolds = 3;

    /// <param name="subjects">Two or more.</param>
    public Vo2Model Fit(IReadOnlyList<CohortSubject> subjects)
    {
        Examples[] examples = [.. subjects.Select(subject => subject.Examples)];
        var best = ModelKind.Candidates(options, Design.Of(features))
            .Select(candidate => CrossValidate(candidate, examples))
            .MinBy(trial => trial.HeldOut.Sum(subject => subject.Rmse))!;
        cancellation.ThrowIfCancellationRequested();
        var model = best.Learner.Finish(examples, best.Models, cancellation);
        model.Errors = ErrorModel.Fit(best.HeldOut);
        model.Card.MergeFrom(Describe(subjects));
        return model;
    }

    private Trial CrossValidate(ILearner learner, Examples[] subjects)
    {
        var trial = new Trial(learner, [], []);
        foreach (var fold in Fold.Split(subjects, InnerFolds))
        {
            cancellation.ThrowIfCancellationRequested();
            trial.Models.Add(learner.Fit(fold.Training, cancellation));
            var regression = new Regression(trial.Models[^1]);
            trial.HeldOut.AddRange(fold.HeldOut.Select(subject => new HeldOut(
                Array.ConvertAll(subject.PredictedBy(regression), vo2 => Math.Max(vo2, 0)), subject.Targets,
                    subject.Seconds)));
        }

        return trial;
    }

    private Vo2ModelCard Describe(IReadOnlyList<CohortSubject> subjects)
    {
        var recordings = subjects.SelectMany(subject => subject.Recordings).ToList();
        double[] measured = [.. subjects.SelectMany(subject => subject.Examples.Targets).Order()];
        return new Vo2ModelCard
        {
            Kind = options.Model,
            Features =
            {
                features.Features.Select((feature, column) => new Vo2Feature(feature)
                {
                    Range = RangeOf([.. recordings.SelectMany(recording => recording.Features.Columns[column])]),
                }),
            },
            Filter = features.Filter,
            SubjectCount = subjects.Count,
            Mass = RangeOf([.. recordings.Select(recording => recording.Person.Mass)]),
            Vo2Kg = new()
            {
                Low = SortedArrayStatistics.Quantile(measured, 0.005),
                High = SortedArrayStatistics.Quantile(measured, 0.995),
            },
            Validation = new() { Options = options },
        };
    }

    private static Vo2Range RangeOf(double[] values) => new() { Low = values.Min(), High = values.Max() };

    private sealed record Trial(ILearner Learner, List<Vo2Model> Models, List<HeldOut> HeldOut);
}
