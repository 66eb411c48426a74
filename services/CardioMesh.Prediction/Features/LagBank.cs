using CardioMesh.V1;

namespace CardioMesh.Prediction.Features;

/// <summary>
/// A Hammerstein design: the demand for oxygen is a curved function of the features, and VO2 follows it with lags. The
/// curves are square roots and geometric means of pairs, which unlike squares never outgrow a straight line.
/// </summary>
internal sealed class LagBank : Design
{
    private readonly int[] varying;
    private readonly int[] attributes;
    private readonly double[] shares;
    private readonly double[] backwardShares;
    private readonly bool[] isWork;
    private readonly bool products;
    private readonly int termCount;

    public LagBank(FeatureSet set)
    {
        var byKind = set.Features.Index()
            .ToLookup(each => FeatureNames.IsAttribute(each.Item.Name), each => each.Index);
        (varying, attributes) = ([.. byKind[false]], [.. byKind[true]]);
        shares = [.. set.Filter.TimeConstants.Select(ShareOf)];
        backwardShares = [.. set.Filter.BackwardTimeConstants.Select(ShareOf)];
        isWork = Array.ConvertAll(varying, feature => FeatureNames.IsWork(set.Features[feature].Name));
        products = set.Filter.Products;
        termCount = 2 * varying.Length + (products ? varying.Length * (varying.Length - 1) / 2 : 0);

        double ShareOf(double tau) => 1 - Math.Exp(-1 / (tau * set.Filter.Rate));
    }

    public override int Width => LaggedWidth + attributes.Length;

    /// <summary>The leading columns, which hold the features themselves and their lags.</summary>
    public int PlainWidth => BackwardWidth + varying.Length * (1 + shares.Length);

    /// <summary>Those, and the columns of the square roots.</summary>
    public int RootsWidth => PlainWidth + varying.Length * (1 + shares.Length);

    /// <summary>The columns before the attributes.</summary>
    public int LaggedWidth => BackwardWidth + termCount * (1 + shares.Length);

    private int BackwardWidth => varying.Length * backwardShares.Length;

    /// <summary>The columns that come from movement or work rate alone.</summary>
    public IEnumerable<int> WorkColumns()
    {
        var pairs = isWork.SelectMany((one, k) => isWork.Take(products ? k : 0).Select(earlier => one && earlier));
        bool[] terms = [.. isWork, .. isWork, .. pairs];
        var backward = isWork.SelectMany(one => Enumerable.Repeat(one, backwardShares.Length));
        return backward.Concat(terms.SelectMany(one => Enumerable.Repeat(one, 1 + shares.Length)))
            .Index().Where(column => column.Item).Select(column => column.Index);
    }

    public override IEnumerable<double[]> Rows(Table features, Vo2State state)
    {
        var (row, terms) = (state.Filters.Recall(Width), new double[termCount]);
        double[][] backward =
            [.. varying.SelectMany(_ => backwardShares, (feature, share) => Backward(features, feature, share))];
        for (var i = 0; i < features.Count; i++)
        {
            for (var column = 0; column < backward.Length; column++)
            {
                row[column] = backward[column][i];
            }

            Expand(features, i, terms);
            Follow(terms, row, features.StartsAfresh(i));
            for (var k = 0; k < attributes.Length; k++)
            {
                row[LaggedWidth + k] = features.Columns[attributes[k]][i];
            }

            yield return row;
        }

        state.Filters.Replace(row);
    }

    private static double[] Backward(Table features, int feature, double share)
    {
        double[] lagged = [.. features.Columns[feature]];
        for (var i = lagged.Length - 2; i >= 0; i--)
        {
            lagged[i] = features.StartsAfresh(i + 1) ? lagged[i] : double.Lerp(lagged[i + 1], lagged[i], share);
        }

        return lagged;
    }

    private void Expand(Table features, int index, Span<double> terms)
    {
        var roots = terms.Slice(varying.Length, varying.Length);
        var next = 2 * varying.Length;
        for (var k = 0; k < varying.Length; k++)
        {
            terms[k] = features.Columns[varying[k]][index];
            roots[k] = Math.Sqrt(Math.Abs(terms[k]));
            for (var earlier = 0; products && earlier < k; earlier++)
            {
                terms[next++] = roots[k] * roots[earlier];
            }
        }
    }

    /// <summary>Lags that start afresh take the subject to have been steady until then.</summary>
    private void Follow(double[] terms, double[] row, bool afresh)
    {
        var column = BackwardWidth;
        foreach (var term in terms)
        {
            row[column++] = term;
            foreach (var share in shares)
            {
                row[column] = afresh ? term : row[column] + share * (term - row[column]);
                column++;
            }
        }
    }
}
