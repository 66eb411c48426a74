using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// A ridge regression on the bank of lags, then shallow boosted trees on its residuals. Cross-validation among the
/// training subjects chooses the penalty, and whether their attributes help. The trees never see the attributes, by
/// which they would only tell the subjects apart.
/// </summary>
internal sealed class DynamicLearner(LagBank design, int seed) : ILearner
{
    private const int Folds = 5;
    private const double PenaltyForOneSubject = 1e-2;

    private static readonly double[] Penalties = [1e-4, 1e-3, 1e-2, 1e-1, 1];

    public Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        var (penalty, width) = subjects.Count > 1
            ? Choose(subjects, cancellation)
            : (PenaltyForOneSubject, design.LaggedWidth);
        var model = new Vo2Model { Linear = new Ridge(subjects).Solve(penalty, width), Card = new() };
        model.Card.Choices.Add($"ridge penalty {penalty}");
        if (design.Width > design.LaggedWidth)
        {
            model.Card.Choices.Add(width == design.Width ? "attributes used" : "attributes given no weight");
        }

        var linear = new Regression(model);
        var residuals = subjects.SelectMany(each => each.Rows.Zip(each.Targets, (row, y) => (row, y - linear.At(row))));
        model.Trees.Add(TreeFitting.Boost(residuals, design.PlainWidth, seed));
        return model;
    }

    private (double Penalty, int Width) Choose(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        var folds = Array.ConvertAll(
            Fold.Split(subjects, Folds), fold => (Ridge: new Ridge(fold.Training), fold.HeldOut));
        return new[] { design.LaggedWidth, design.Width }.Distinct()
            .SelectMany(width => Penalties.Select(penalty => (Penalty: penalty, Width: width)))
            .MinBy(choice => folds.Sum(fold =>
            {
                cancellation.ThrowIfCancellationRequested();
                var linear = fold.Ridge.Solve(choice.Penalty, choice.Width);
                return fold.HeldOut.Sum(subject => Ridge.Rmse(linear, subject));
            }));
    }
}
