using CardioMesh.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Core.Tests.Numerics;

public class CholeskyTests
{
    [Theory, InlineData(1, 0), InlineData(5, 0), InlineData(41, 7)]
    public void Solution_and_determinant_equal_MathNets(int size, int padding)
    {
        var root = Matrix<double>.Build.Random(size + 3, size, seed: size);
        var matrix = root.TransposeThisAndMultiply(root);
        var right = Vector<double>.Build.Random(size, seed: 1);
        double[] factor = [.. matrix.LowerTriangle().ToRowArrays().SelectMany(row => row.Concat(new double[padding]))];
        var solution = right.ToArray();

        Assert.True(Cholesky.TryFactor(factor, size));
        Cholesky.Solve(factor, solution);

        Assert.Equal(matrix.Solve(right), solution, (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.Equal(matrix.Cholesky().DeterminantLn, Cholesky.LogDeterminant(factor, size), 1e-9);
    }

    [Theory, InlineData(2, 0), InlineData(double.NaN, 0), InlineData(1 - 1e-13, 1e-10)]
    public void An_indefinite_or_nearly_singular_matrix_is_turned_down(double offDiagonal, double tolerance) =>
        Assert.False(Cholesky.TryFactor([1, 0, offDiagonal, 1], 2, tolerance));
}
