using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Regression;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Fir.Tests;

/// <summary>The structured and vectorised routines against MathNet's dense ones.</summary>
public class AlgebraTests
{
    [Fact]
    public void The_gram_matrix_is_right_for_any_gaps_and_any_noise() =>
        Gen.Select(Gen.Bool.Array[3, 40], Gen.Int[1, 12], Gen.Double[-1, 1].Array[1, 50], Gen.Int).Array[100].Sample(
            cases => Assert.All(cases, sample =>
            {
                var (used, order, autocovariance, seed) = sample;
                used[1] = true;
                var input = Noisy(new double[used.Length], 1, seed);
                var phi = Phi(input, order);
                var mask = VectorOf(used.Select(isUsed => isUsed ? 1.0 : 0));
                var means = mask * phi / mask.Sum();
                var centred = phi.MapIndexed((time, lag, value) => mask[time] * (value - means[lag]));
                var noise = Matrix<double>.Build.Dense(
                    used.Length, used.Length, (i, j) => autocovariance.ElementAtOrDefault(Math.Abs(i - j)));

                var gram = Gram.Of(
                    new Regressors(input, input[0], used, order, [], Cancellation), autocovariance, Cancellation);

                Assert.InRange((centred.Transpose() * noise * centred - Dense(gram)).InfinityNorm(), 0, 1e-9);
            }),
            seed: "0000000000a1",
            iter: 1);

    [Theory, InlineData(1, 1), InlineData(2, 2), InlineData(7, 3), InlineData(16, 16), InlineData(37, 50)]
    public void The_tridiagonal_form_keeps_determinant_and_quadratic_form(int size, int rank)
    {
        var root = Matrix<double>.Build.Random(size, rank, seed: size);
        var (matrix, vector) = (root.TransposeAndMultiply(root), Vector<double>.Build.Random(size, seed: 1));

        var (logDeterminant, quadratic) = Tridiagonal.Reduce(Padded(matrix), [.. vector], negligible: 0, Cancellation)
            .Shifted(3);

        var shifted = (3 * matrix + Matrix<double>.Build.DenseIdentity(size)).Cholesky();
        Assert.Equal(shifted.DeterminantLn, logDeterminant, 1e-9);
        Assert.Equal(vector * shifted.Solve(vector), quadratic, 1e-9);
    }

    [Fact]
    public void Lumping_the_rest_of_a_smooth_kernel_keeps_within_its_bound()
    {
        var matrix = 1e3 * Prior("ss", 80, 0.98, 0);

        var reduced = Tridiagonal.Reduce(Padded(matrix), [.. matrix.Column(0)], negligible: 0.01, Cancellation);

        Assert.InRange(reduced.Diagonal.Length, 2, 40);
        Assert.Equal(
            (matrix + Matrix<double>.Build.DenseIdentity(80)).Cholesky().DeterminantLn,
            reduced.Shifted(1).LogDeterminant,
            5e-5);
    }

    [Theory, InlineData(1), InlineData(6), InlineData(19)]
    public void The_tiled_product_equals_the_plain_one(int size)
    {
        var (a, b) =
            (Matrix<double>.Build.Random(size, size, seed: 1), Matrix<double>.Build.Random(size, size, seed: 2));

        var product = Padded(a).TimesTransposed(Padded(b), symmetric: false, Cancellation);

        Assert.InRange((a.TransposeAndMultiply(b) - Dense(product)).InfinityNorm(), 0, 1e-12);
    }

    [Fact]
    public void An_autoregression_has_the_textbook_autocorrelations_and_is_recovered_from_its_draws()
    {
        // e[t] = 0.9 e[t-1] - 0.5 e[t-2] + w[t], so r1 = 0.9 / 1.5 and each later one follows the same recursion.
        var process = new Autoregression(Variance: 2, Partials: [0.6, -0.5]);

        var autocovariance = process.Autocovariance(500);
        var drawn = process.Draw(40_000, new Random(1), Cancellation);
        var fitted = Autoregression.Fit(drawn, 40_000, order: 3, Cancellation);

        AssertClose(VectorOf([2, 1.2, 0.08, -0.528]), autocovariance[..4], 1e-12);
        Assert.Equal(2 * autocovariance.Sum() - 2, process.LongRunVariance, 1e-4);
        AssertClose(VectorOf([0.6, -0.5, 0]), fitted.Partials, 0.03);
    }

    private static Matrix<double> Dense(SquareMatrix matrix) =>
        Matrix<double>.Build.Dense(matrix.Size, matrix.Size, (i, j) => matrix[i, j]);

    private static SquareMatrix Padded(Matrix<double> dense)
    {
        var matrix = new SquareMatrix(dense.RowCount);
        foreach (var (row, column, value) in dense.EnumerateIndexed())
        {
            matrix[row, column] = value;
        }

        return matrix;
    }
}
