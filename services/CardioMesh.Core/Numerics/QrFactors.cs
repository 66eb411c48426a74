using System.Numerics.Tensors;

namespace CardioMesh.Core.Numerics;

/// <summary>
/// X = QR for a tall matrix of a few columns, by modified Gram-Schmidt. A column that the earlier ones already explain
/// is left out and lowers the rank, whatever the columns' units.
/// </summary>
public sealed class QrFactors
{
    /// <summary>The least share of its length that a column must add.</summary>
    private const double RankTolerance = 1e-9;

    private readonly double[][] q;
    private readonly double[] triangle;

    /// <param name="columns">Overwritten with Q.</param>
    public QrFactors(double[][] columns)
    {
        q = columns;
        triangle = new double[q.Length * q.Length];
        for (var k = 0; k < q.Length; k++)
        {
            var length = TensorPrimitives.Norm<double>(q[k]);
            for (var earlier = 0; earlier < k; earlier++)
            {
                R(earlier, k) = Remove(q[earlier], q[k]);
            }

            var added = TensorPrimitives.Norm<double>(q[k]);
            if (added > RankTolerance * length)
            {
                R(k, k) = added;
                TensorPrimitives.Multiply(q[k], 1 / added, q[k]);
                LogDeterminant += 2 * Math.Log(added);
                Rank++;
            }
            else
            {
                Array.Clear(q[k]);
            }
        }
    }

    public int Rank { get; }

    public bool HasFullRank => Rank == q.Length;

    /// <summary>log det XᵀX, over the columns kept.</summary>
    public double LogDeterminant { get; }

    /// <summary>The least-squares coefficients, 0 for a column left out.</summary>
    /// <param name="values">Overwritten with the residuals.</param>
    public double[] Regress(Span<double> values)
    {
        var projections = new double[q.Length];
        for (var k = 0; k < q.Length; k++)
        {
            projections[k] = Remove(q[k], values);
        }

        return SolveUpper(projections);
    }

    /// <summary>(XᵀX)⁻¹ g, over the columns kept.</summary>
    public double[] SolveNormal(ReadOnlySpan<double> g) => SolveUpper(SolveLower(g));

    /// <summary>The orthonormal columns of Q. One that was left out is 0.</summary>
    public IReadOnlyList<double[]> Basis => q;

    /// <summary>The coefficients of <see cref="Influence"/> in <see cref="Basis"/>.</summary>
    public double[] InfluenceInBasis(ReadOnlySpan<double> g) => SolveLower(g);

    /// <summary>X (XᵀX)⁻¹ g: how much each observation moves the combination g of the coefficients.</summary>
    public double[] Influence(ReadOnlySpan<double> g)
    {
        var shares = SolveLower(g);
        var influence = new double[q[0].Length];
        for (var k = 0; k < q.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(q[k], shares[k], influence, influence);
        }

        return influence;
    }

    /// <summary>xᵀ (XᵀX)⁻¹ x for each row x of other columns like those of X.</summary>
    /// <param name="columns">Overwritten.</param>
    public double[] Leverages(double[][] columns)
    {
        var leverages = new double[columns[0].Length];
        for (var k = 0; k < q.Length; k++)
        {
            for (var earlier = 0; earlier < k; earlier++)
            {
                TensorPrimitives.MultiplyAdd(columns[earlier], -R(earlier, k), columns[k], columns[k]);
            }

            TensorPrimitives.Multiply(columns[k], R(k, k) > 0 ? 1 / R(k, k) : 0, columns[k]);
            TensorPrimitives.MultiplyAdd<double>(columns[k], columns[k], leverages, leverages);
        }

        return leverages;
    }

    private ref double R(int row, int column) => ref triangle[row * q.Length + column];

    private static double Remove(ReadOnlySpan<double> direction, Span<double> values)
    {
        var projection = TensorPrimitives.Dot(direction, values);
        TensorPrimitives.MultiplyAdd(direction, -projection, values, values);
        return projection;
    }

    private double[] SolveLower(ReadOnlySpan<double> right)
    {
        var x = right.ToArray();
        for (var k = 0; k < x.Length; k++)
        {
            for (var earlier = 0; earlier < k; earlier++)
            {
                x[k] -= R(earlier, k) * x[earlier];
            }

            x[k] = R(k, k) > 0 ? x[k] / R(k, k) : 0;
        }

        return x;
    }

    private double[] SolveUpper(double[] x)
    {
        for (var k = x.Length - 1; k >= 0; k--)
        {
            for (var later = k + 1; later < x.Length; later++)
            {
                x[k] -= R(k, later) * x[later];
            }

            x[k] = R(k, k) > 0 ? x[k] / R(k, k) : 0;
        }

        return x;
    }
}
