namespace CardioMesh.Fir.Algebra;

/// <summary>
/// T = QᵀAQ for a symmetric A, by Householder reflections, with Q's last column along a given vector f. After that,
/// det(I + cA) and fᵀ(I + cA)⁻¹f cost one pass over T for any c.
/// </summary>
/// <param name="Couplings">
/// The square of the element below each of the diagonal. The last is the squared length of f.
/// </param>
internal sealed record Tridiagonal(double[] Diagonal, double[] Couplings)
{
    /// <param name="matrix">Overwritten.</param>
    /// <param name="negligible">
    /// The trace at which the rest of a positive semidefinite A is lumped into one element, for an error in log det(I +
    /// cA) under (c negligible)² / 2. A smooth kernel's eigenvalues fall so fast that this skips most of the work.
    /// </param>
    public static Tridiagonal Reduce(
        SquareMatrix matrix, ReadOnlySpan<double> along, double negligible, CancellationToken cancellation)
    {
        var rest = matrix.Diagonal().Sum();
        var (diagonal, couplings) = (new double[matrix.Size], new double[matrix.Size]);
        var (pending, next) = (new Reflection(matrix.Stride), new Reflection(matrix.Stride));
        for (var last = matrix.Size - 1; last >= 0; last--)
        {
            cancellation.ThrowIfCancellationRequested();
            couplings[last] = next.Aim(along);
            if (Math.Abs(rest) < negligible)
            {
                return new([rest, .. diagonal[(last + 1)..]], couplings[last..]);
            }

            next.Prepare(matrix, last + 1, pending);
            var finished = next.ApplyToLastRow(matrix, last);
            rest -= diagonal[last] = finished[last];
            along = finished[..last];
            (pending, next) = (next, pending);
        }

        return new(diagonal, couplings);
    }

    /// <summary>
    /// log det(I + cA) and fᵀ(I + cA)⁻¹f. The first is infinite where rounding has made I + cA indefinite.
    /// </summary>
    public (double LogDeterminant, double Quadratic) Shifted(double c)
    {
        var (pivot, carried, product, logarithm) = (1.0, 0.0, 1.0, 0.0);
        for (var i = 0; i < Diagonal.Length; i++)
        {
            pivot = 1 + c * Diagonal[i] - carried;
            if (!(pivot > 0))
            {
                return (double.PositiveInfinity, 0);
            }

            carried = c * (c * Couplings[i]) / pivot;
            product *= pivot;
            if (product > 1e200)
            {
                (logarithm, product) = (logarithm + Math.Log(product), 1);
            }
        }

        return (logarithm + Math.Log(product), Couplings[^1] / pivot);
    }
}
