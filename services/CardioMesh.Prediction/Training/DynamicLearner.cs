using CardioMesh.Prediction.Features;
using CardioMesh.V1;
using MathNet.Numerics;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// A ridge regression on the bank of lags, and then shallow boosted trees on its residuals if they help held-out
/// subjects. The trees never see the attributes, by which they would only tell the subjects apart.
/// </summary>
internal sealed class DynamicLearner(LagBank design, int seed) : ILearner
{
    public Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        var model = new LinearChoice(design).Fit(subjects, cancellation);
        model.Trees.Add(
            TreeFitting.Boost([.. subjects.SelectMany(subject => Residuals(model, subject))], design.PlainWidth, seed));
        return model;
    }

    public Vo2Model Finish(
        IReadOnlyList<Examples> subjects, IReadOnlyList<Vo2Model> ofFolds, CancellationToken cancellation)
    {
        var folds = Fold.Split(subjects, ofFolds.Count).Zip(ofFolds).ToList();
        var treesHelp = Error(model => model) < Error(model => new() { Linear = model.Linear, Level = model.Level });
        var final = treesHelp ? Fit(subjects, cancellation) : new LinearChoice(design).Fit(subjects, cancellation);
        final.Card.Choices.Add(treesHelp ? "trees used" : "no trees");
        return final;

        double Error(Func<Vo2Model, Vo2Model> part) => folds.Sum(fold => fold.First.HeldOut.Sum(
            subject => Math.Sqrt(Distance.MSE(subject.PredictedBy(new(part(fold.Second))), subject.Targets))));
    }

    /// <summary>Where the model finds each person's level, the trees are kept from learning it.</summary>
    private static IEnumerable<(double[] Row, double Target)> Residuals(Vo2Model model, Examples subject)
    {
        double[] residuals =
            [.. subject.Targets.Zip(subject.PredictedBy(new(model)), (vo2, predicted) => vo2 - predicted)];
        var level = model.Level is null ? 0 : residuals.Average();
        return subject.Rows.Zip(residuals, (row, residual) => (row, residual - level));
    }
}
