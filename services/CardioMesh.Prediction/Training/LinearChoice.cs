using CardioMesh.Prediction.Features;
using CardioMesh.V1;
using MathNet.Numerics;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// The linear part of a dynamic model, chosen by cross-validation among the training subjects.
/// </summary>
/// <remarks>
/// Heart rate and breathing follow VO2 closely within a person, but from a level of that person's own. So one choice is
/// to learn the changes within subjects, and to pull each recording's mean towards what its movement alone would cost.
/// </remarks>
internal sealed class LinearChoice(LagBank design)
{
    private const int Folds = 5;
    private const double UsualPenalty = 1e-2;

    /// <summary>Each step up in complexity must cut the error by this share, or it would often win by chance.</summary>
    private const double LeastGain = 0.003;

    private static readonly double[] Penalties = [1e-4, 1e-3, 1e-2, 1e-1, 1];
    private static readonly double[] Pulls = [0.25, 0.5, 0.75, 1];

    private readonly int[] work = [.. design.WorkColumns()];

    public Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        var choice = subjects.Count > 1
            ? Choose(subjects, cancellation)
            : new(design.LaggedWidth, Attributes: false, UsualPenalty);
        var model = Solve(new(subjects), choice);
        model.Card = new() { Choices = { Describe(choice) } };
        return model;
    }

    private static Vo2Linear Between(Vo2Linear from, Vo2Linear to, double share) => new()
    {
        Intercept = share * (to.Intercept - from.Intercept),
        Weights = { from.Weights.Zip(to.Weights, (one, other) => share * (other - one)) },
    };

    private Choice Choose(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        var folds =
            Array.ConvertAll(Fold.Split(subjects, Folds), fold => (Ridges: new Ridges(fold.Training), fold.HeldOut));
        int[] widths = [.. new[] { design.PlainWidth, design.RootsWidth, design.LaggedWidth }.Distinct()];
        bool[] withAttributes = design.Width > design.LaggedWidth ? [false, true] : [false];
        var pooled =
            from width in widths
            from attributes in withAttributes
            from penalty in Penalties
            select new Choice(width, attributes, penalty);
        var canPull = work.Length > 0 && work.Length < design.LaggedWidth;
        var scores = pooled.SelectMany(choice =>
            canPull && !choice.Attributes ? Pulled(choice).Prepend(Pooled(choice)) : [Pooled(choice)]);
        return scores.MinBy(score => score.Error * (1 + LeastGain * Complexity(score.Choice))).Choice;

        int Complexity(Choice choice) =>
            Array.IndexOf(widths, choice.Width) + (choice.Attributes ? 1 : 0) + (choice.Pull > 0 ? 1 : 0);

        (Choice Choice, double Error) Pooled(Choice choice) => (choice, folds.Sum(fold =>
        {
            cancellation.ThrowIfCancellationRequested();
            var linear = Solve(fold.Ridges, choice).Linear;
            return fold.HeldOut.Sum(subject => Ridge.Rmse(linear, subject));
        }));

        // A prediction is linear in the pull, so those with none and with all of it give every other.
        IEnumerable<(Choice Choice, double Error)> Pulled(Choice choice)
        {
            var ends = (
                from fold in folds
                let full = Solve(fold.Ridges, choice with { Pull = 1 })
                from subject in fold.HeldOut
                let none = subject.PredictedBy(new(new() { Linear = full.Linear }))
                select (subject.Targets, None: none, All: subject.PredictedBy(new(full))))
                .ToList();
            return Pulls.Select(pull => (choice with { Pull = pull }, ends.Sum(each => Math.Sqrt(
                Distance.MSE(
                    [.. each.None.Zip(each.All, (none, all) => double.Lerp(none, all, pull))], each.Targets)))));
        }
    }

    private Vo2Model Solve(Ridges ridges, Choice choice)
    {
        var attributes =
            Enumerable.Range(design.LaggedWidth, choice.Attributes ? design.Width - design.LaggedWidth : 0);
        int[] columns = [.. Enumerable.Range(0, choice.Width), .. attributes];
        if (choice.Pull == 0)
        {
            return new() { Linear = ridges.Pooled.Solve(choice.Penalty, columns) };
        }

        var changes = ridges.Within.Solve(choice.Penalty, columns);
        var cost = ridges.Pooled.Solve(UsualPenalty, [.. work.Intersect(columns)]);
        return new() { Linear = changes, Level = Between(changes, cost, choice.Pull) };
    }

    private IEnumerable<string> Describe(Choice choice)
    {
        yield return $"ridge penalty {choice.Penalty}";
        yield return choice.Width == design.PlainWidth ? "no roots or pairs"
            : choice.Width == design.RootsWidth ? "roots but no pairs"
            : "roots and pairs";
        yield return choice.Pull > 0
            ? $"each recording's level pulled {100 * choice.Pull}% of the way to the usual cost of its movement"
            : "no personal level";
        if (design.Width > design.LaggedWidth)
        {
            yield return choice.Attributes ? "attributes used" : "attributes given no weight";
        }
    }

    /// <param name="Width">The leading columns that it uses.</param>
    private sealed record Choice(int Width, bool Attributes, double Penalty, double Pull = 0);

    private sealed class Ridges(IReadOnlyList<Examples> subjects)
    {
        public Ridge Pooled => field ??= new(subjects);

        public Ridge Within => field ??= new(subjects, withinSubjects: true);
    }
}
