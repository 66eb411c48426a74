using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// The forest of section 6.3.3 of Beltrame's thesis: full trees on bootstrap samples of low-passed VO2, with a third of
/// the features tried at each split. ML.NET's forest bins its features and limits its leaves, so it cannot grow these.
/// </summary>
internal sealed class ThesisForestLearner(int seed) : ILearner
{
    /// <summary>The thesis gives no number. The folds, which only size the intervals, make do with fewer.</summary>
    private const int Trees = 50, TreesPerFold = 17;

    /// <summary>What a model file has room for. A cohort that could exceed it gets leaves of several rows.</summary>
    private const int MostLeaves = 4400;

    public Vo2Model Fit(IReadOnlyList<Examples> subjects, CancellationToken cancellation) =>
        Grow(subjects, TreesPerFold, cancellation);

    public Vo2Model Finish(
        IReadOnlyList<Examples> subjects, IReadOnlyList<Vo2Model> ofFolds, CancellationToken cancellation) =>
        Grow(subjects, Trees, cancellation);

    private Vo2Model Grow(IReadOnlyList<Examples> subjects, int count, CancellationToken cancellation)
    {
        double[][] rows = [.. subjects.SelectMany(subject => subject.Rows)];
        float[][] columns =
            [.. Examples.Columns(rows).Select(column => Array.ConvertAll(column, value => (float)value))];
        double[] targets = [.. subjects.SelectMany(subject => subject.LowPassedTargets!).Select(vo2 => vo2 / count)];
        var (random, forest) = (new Random(seed), new Vo2Model { Card = new() });
        while (forest.Trees.Count < count)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] bag = [.. rows.Select(_ => random.Next(rows.Length))];
            var leastRows = bag.Distinct().Count() <= MostLeaves ? 1 : (rows.Length + MostLeaves - 1) / MostLeaves;
            var grower = new TreeGrower(columns, targets, leastRows, random);
            grower.Grow(bag);
            forest.Trees.Add(grower.Tree);
        }

        return forest;
    }

    private sealed class TreeGrower(float[][] columns, double[] targets, int leastRows, Random random)
    {
        /// <summary>No real tree comes near it, and it keeps a contrived one from exhausting the stack.</summary>
        private const int MostDepth = 200;

        private readonly int[] features = [.. Enumerable.Range(0, columns.Length)];
        private readonly float[] keys = new float[targets.Length];

        public Vo2Tree Tree { get; } = new();

        /// <returns>The node or leaf that it made, as its parent refers to it.</returns>
        public int Grow(Span<int> rows, int depth = 0)
        {
            var total = 0.0;
            foreach (var row in rows)
            {
                total += targets[row];
            }

            if (depth == MostDepth || BestSplit(rows, total) is not var (feature, leftCount))
            {
                Tree.Leaves.Add((float)(total / rows.Length));
                return -Tree.Leaves.Count;
            }

            SortBy(feature, rows);
            var (node, middle) = (Tree.Columns.Count, keys[leftCount - 1] / 2 + keys[leftCount] / 2);
            Tree.Columns.Add(feature);
            Tree.Thresholds.Add(middle < keys[leftCount] ? middle : keys[leftCount - 1]);
            Tree.Left.Add(0);
            Tree.Right.Add(0);
            Tree.Left[node] = Grow(rows[..leftCount], depth + 1);
            Tree.Right[node] = Grow(rows[leftCount..], depth + 1);
            return node;
        }

        /// <summary>By the sum of squares. Further features are tried only while none has split the rows.</summary>
        private (int Feature, int LeftCount)? BestSplit(Span<int> rows, double total)
        {
            random.Shuffle(features);
            var (best, most) = (((int, int)?)null, double.MinValue);
            for (var tried = 0; tried < features.Length && (3 * tried < features.Length || best is null); tried++)
            {
                SortBy(features[tried], rows);
                var left = 0.0;
                for (var count = 1; count <= rows.Length - leastRows; count++)
                {
                    left += targets[rows[count - 1]];
                    var explained = left * left / count + (total - left) * (total - left) / (rows.Length - count);
                    if (count >= leastRows && keys[count - 1] < keys[count] && explained > most)
                    {
                        (best, most) = ((features[tried], count), explained);
                    }
                }
            }

            return best;
        }

        private void SortBy(int feature, Span<int> rows)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                keys[i] = columns[feature][rows[i]];
            }

            keys.AsSpan(..rows.Length).Sort(rows);
        }
    }
}
