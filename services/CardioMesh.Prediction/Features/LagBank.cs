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
    private readonly bool products;
    private readonly int termCount;

    public LagBank(FeatureSet set)
    {
        var byKind = set.Features.Index()
            .ToLookup(each => FeatureNames.IsAttribute(each.Item.Name), each => each.Index);
        (varying, attributes) = ([.. byKind[false]], [.. byKind[true]]);
        shares = [.. set.Filter.TimeConstants.Select(tau => 1 - Math.Exp(-1 / (tau * set.Filter.Rate)))];
        products = set.Filter.Products;
        termCount = 2 * varying.Length + (products ? varying.Length * (varying.Length - 1) / 2 : 0);
    }

    public override int Width => LaggedWidth + attributes.Length;

    /// <summary>The leading columns, which hold the features themselves and their lags.</summary>
    public int PlainWidth => varying.Length * (1 + shares.Length);

    /// <summary>The columns before the attributes.</summary>
    public int LaggedWidth => termCount * (1 + shares.Length);

    public override IEnumerable<double[]> Rows(Table features, Vo2State state)
    {
        var (row, terms) = (state.Filters.Recall(Width), new double[termCount]);
        for (var i = 0; i < features.Count; i++)
        {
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
        var column = 0;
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
