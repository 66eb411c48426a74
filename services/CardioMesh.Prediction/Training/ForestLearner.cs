using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// Bagged regression trees, as in chapter 6 of Beltrame's thesis, but bagged over subjects as well as rows. The forest
/// is the union of the folds' trees, so its held-out errors come at no further cost.
/// </summary>
internal sealed class ForestLearner(int seed) : ILearner
{
    private const int TreesPerFold = 17;

    public Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation)
    {
        // About the mean, because ML.NET gives 0 for a tree that finds no split.
        var mean = subjects.SelectMany(subject => subject.Targets).Average();
        var examples = subjects.SelectMany(each => each.Rows.Zip(each.Targets, (row, vo2) => (row, vo2 - mean)));
        return new()
        {
            Linear = new() { Intercept = mean },
            Trees = { TreeFitting.Bag(examples, subjects[0].Rows[0].Length, TreesPerFold, seed) },
        };
    }

    public Vo2Model Finish(
        IReadOnlyList<Examples> subjects, IReadOnlyList<Vo2Model> ofFolds, CancellationToken cancellation)
    {
        var forest = new Vo2Model
        {
            Card = new(),
            Linear = new() { Intercept = ofFolds.Average(fold => fold.Linear.Intercept) },
            Trees = { ofFolds.SelectMany(fold => fold.Clone().Trees) },
        };
        foreach (var tree in forest.Trees)
        {
            for (var leaf = 0; leaf < tree.Leaves.Count; leaf++)
            {
                tree.Leaves[leaf] /= ofFolds.Count;
            }
        }

        return forest;
    }
}
