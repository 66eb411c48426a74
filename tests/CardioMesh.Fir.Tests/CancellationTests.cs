using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Tests;

/// <summary>Each long step stops by itself. The benchmark <c>analysis-cancellation</c> has the times.</summary>
public sealed class CancellationTests : IDisposable
{
    private const int Order = 2000;

    private static readonly CancellationToken Cancelled = new(canceled: true);
    private static readonly KernelFactor Factor = new Kernel("tc", Decay: 0.99).Factor(Order);

    private readonly CancellationTokenSource source = new();

    public void Dispose() => source.Dispose();

    [Fact]
    public void Every_step_over_a_matrix_of_the_highest_order_stops()
    {
        var matrix = new SquareMatrix(Order);

        AssertStops(() => matrix.TryFactor(Cancelled));
        AssertStops(() => matrix.InverseOfLower(Cancelled));
        AssertStops(() => matrix.TimesTransposed(matrix, symmetric: true, Cancelled));
        AssertStops(() => Tridiagonal.Reduce(matrix, new double[Order], negligible: 0, Cancelled));
        AssertStops(() => Factor.Project(matrix, spare: null, Cancelled));
    }

    [Fact]
    public void A_fit_of_the_highest_order_that_is_cancelled_midway_takes_no_further_step()
    {
        var input = Noisy(new double[3 * Order], 1);
        var regressors = new Regressors(input, 0, Array.ConvertAll(input, _ => true), Order, [], source.Token);
        var equations = new NormalEquations(regressors, Noisy(input, 1), source.Token);
        var fit = new Posterior(equations, Factor, ratio: 1, source.Token);

        source.Cancel();

        AssertStops(() => fit.Spread);
        AssertStops(() => equations.Simulate(fit.Impulse));
        AssertStops(() => Gram.Of(regressors, [1, 0.5], source.Token));
        AssertStops(() => NoiseEstimation.Of(fit, source.Token));
    }

    [Fact]
    public void The_noise_model_draws_no_more_once_it_is_cancelled()
    {
        var (residuals, draws) = (Noisy(new double[1000], 1), 0);

        AssertStops(() => NoiseEstimation.Of(residuals, Array.ConvertAll(residuals, _ => true), Cancel, source.Token));

        Assert.Equal(1, draws);

        double[] Cancel(double[] noise)
        {
            draws++;
            source.Cancel();
            return noise;
        }
    }

    private static void AssertStops(Func<object> step) => Assert.Throws<OperationCanceledException>(step);
}
