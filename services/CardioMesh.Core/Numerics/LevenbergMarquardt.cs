using System.Buffers;
using System.Numerics.Tensors;

namespace CardioMesh.Core.Numerics;

public enum DampingRule
{
    /// <summary>
    /// For a rough start. The damping is scaled as by Moré (1978) and updated as by Nielsen (1999), a step onto a
    /// plateau is refused, and the tolerance applies to the fall that the next step predicts.
    /// </summary>
    Nielsen,

    /// <summary>
    /// For a start near the minimum. The first step is almost Gauss-Newton's, the damping moves tenfold as by Marquardt
    /// (1963), and the tolerance applies to the change that the last step made.
    /// </summary>
    Marquardt,
}

/// <summary>
/// Local least squares within bounds, for models of a few parameters. MathNet's minimiser maps bounds away, so that a
/// parameter never reaches one, and takes its covariance from a pseudo-inverse; fits here must report both an active
/// bound and a lost rank.
/// </summary>
public sealed record LevenbergMarquardt
{
    public static LevenbergMarquardt Default { get; } = new();

    /// <summary>The relative fall in the sum of squares below which the search ends.</summary>
    public double Tolerance { get; init; } = 1e-13;

    public int MaxIterations { get; init; } = 2000;

    public DampingRule Damping { get; init; }

    /// <summary>Begins a search whose trials the caller evaluates.</summary>
    /// <param name="start">Moved inside the bounds where it lies outside.</param>
    /// <param name="bounds">One for each parameter. Default: none.</param>
    public Descent Begin(ReadOnlySpan<double> start, Bounds[]? bounds = null) =>
        new(this, start, bounds ?? [.. Enumerable.Repeat(Bounds.None, start.Length)]);

    /// <summary>Runs the search of <see cref="Begin"/> to its end.</summary>
    public LeastSquaresFit Minimize(
        ILeastSquaresProblem problem,
        ReadOnlySpan<double> start,
        Bounds[]? bounds = null,
        CancellationToken cancellation = default)
    {
        var (descent, count, size) = (Begin(start, bounds), problem.Count, start.Length);
        Span<double> gradient = stackalloc double[size], curvature = stackalloc double[size * (size + 1) / 2];
        var buffer = ArrayPool<double>.Shared.Rent(checked(count * (size + 1)));
        try
        {
            Span<double> residuals = buffer.AsSpan(0, count), jacobian = buffer.AsSpan(count, count * size);
            while (descent.Stop is null)
            {
                cancellation.ThrowIfCancellationRequested();
                problem.Evaluate(descent.Trial, residuals, jacobian);
                var rss = TensorPrimitives.SumOfSquares<double>(residuals);
                if (rss < descent.Rss)
                {
                    FormNormalEquations(residuals, jacobian, descent.Bounds, gradient, curvature);
                }

                descent.Report(rss, gradient, curvature);
            }

            return new LeastSquaresFit(descent.Best, descent.Bounds, descent.Rss, descent.Stop.Value);
        }
        finally
        {
            ArrayPool<double>.Shared.Return(buffer);
        }
    }

    /// <summary>The rows and columns of fixed parameters stay 0.</summary>
    private static void FormNormalEquations(
        ReadOnlySpan<double> residuals,
        ReadOnlySpan<double> jacobian,
        Bounds[] bounds,
        Span<double> gradient,
        Span<double> curvature)
    {
        var count = residuals.Length;
        for (int i = 0, row = 0; i < bounds.Length; row += ++i)
        {
            if (bounds[i].IsFixed)
            {
                continue;
            }

            var column = jacobian.Slice(i * count, count);
            gradient[i] = TensorPrimitives.Dot(column, residuals);
            for (var j = 0; j <= i; j++)
            {
                curvature[row + j] =
                    bounds[j].IsFixed ? 0 : TensorPrimitives.Dot(column, jacobian.Slice(j * count, count));
            }
        }
    }
}
