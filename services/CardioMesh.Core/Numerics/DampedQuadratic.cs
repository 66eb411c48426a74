using System.Numerics.Tensors;

namespace CardioMesh.Core.Numerics;

/// <summary>
/// The Gauss-Newton model of a sum of squares around one point, and the damped step that it suggests.
/// </summary>
/// <param name="keepsLargestScale">Whether a parameter is damped by its largest curvature yet, not its latest.</param>
internal sealed class DampedQuadratic(Bounds[] bounds, bool keepsLargestScale)
{
    private readonly int size = bounds.Length;
    private readonly double[] curvature = new double[bounds.Length * bounds.Length];
    private readonly double[] gradient = new double[bounds.Length];
    private readonly double[] scale = new double[bounds.Length];

    /// <param name="triangle">The lower triangle of JᵀJ, by rows.</param>
    public void Linearize(ReadOnlySpan<double> newGradient, ReadOnlySpan<double> triangle)
    {
        newGradient.CopyTo(gradient);
        for (int i = 0, next = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                curvature[i * size + j] = curvature[j * size + i] = triangle[next++];
            }

            scale[i] = Math.Max(keepsLargestScale ? scale[i] : 0, curvature[i * size + i]);
        }
    }

    /// <summary>
    /// Whether a parameter has all but lost its effect, as on a plateau from which no slope leads back.
    /// </summary>
    public bool LosesParameter(ReadOnlySpan<double> triangle)
    {
        for (var i = 0; i < size; i++)
        {
            if (triangle[i * (i + 3) / 2] < 1e-6 * curvature[i * size + i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes the next point to try.</summary>
    /// <returns>
    /// The fall in the sum of squares that it predicts, or NaN, and whether a bound cut the step short.
    /// </returns>
    public (double Fall, bool Cut) Step(ReadOnlySpan<double> from, double damping, Span<double> to)
    {
        Span<bool> held = stackalloc bool[size];
        Span<double> step = stackalloc double[size];
        for (var i = 0; i < size; i++)
        {
            to[i] = from[i];
            held[i] = scale[i] == 0 || (gradient[i] > 0 ? from[i] <= bounds[i].Low : from[i] >= bounds[i].High);
        }

        // The first parameter that would cross its bound is held there, and the others are solved for again.
        var cut = false;
        Solve(held, damping, step);
        while (FirstToCross(from, step, held) is var first and >= 0)
        {
            to[first] = bounds[first].Clamp(from[first] + step[first]);
            step[first] = to[first] - from[first];
            held[first] = cut = true;
            Solve(held, damping, step);
        }

        for (var i = 0; i < size; i++)
        {
            to[i] = held[i] ? to[i] : from[i] + step[i];
            step[i] = to[i] - from[i];
        }

        var fall = 0.0;
        for (var i = 0; i < size; i++)
        {
            fall -= step[i] * (2 * gradient[i] + TensorPrimitives.Dot(curvature.AsSpan(i * size, size), step));
        }

        return (fall, cut);
    }

    private int FirstToCross(ReadOnlySpan<double> from, ReadOnlySpan<double> step, ReadOnlySpan<bool> held)
    {
        var (first, soonest) = (-1, double.MaxValue);
        for (var i = 0; i < size; i++)
        {
            var reached = from[i] + step[i];
            if (!held[i] && (reached < bounds[i].Low || reached > bounds[i].High)
                && (bounds[i].Clamp(reached) - from[i]) / step[i] is var share && share < soonest)
            {
                (first, soonest) = (i, share);
            }
        }

        return first;
    }

    /// <summary>Gaussian elimination, which needs no pivoting on a positive definite matrix. Held steps stay.</summary>
    private void Solve(ReadOnlySpan<bool> held, double damping, Span<double> step)
    {
        Span<double> matrix = stackalloc double[size * size];
        curvature.CopyTo(matrix);
        for (var i = 0; i < size; i++)
        {
            if (held[i])
            {
                matrix.Slice(i * size, size).Clear();
            }

            matrix[i * size + i] += held[i] ? 1 : damping * scale[i];
            step[i] = held[i] ? step[i] : -gradient[i];
        }

        for (var pivot = 0; pivot < size; pivot++)
        {
            for (var row = pivot + 1; row < size; row++)
            {
                var factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
                for (var column = pivot + 1; column < size; column++)
                {
                    matrix[row * size + column] -= factor * matrix[pivot * size + column];
                }

                step[row] -= factor * step[pivot];
            }
        }

        for (var row = size - 1; row >= 0; row--)
        {
            for (var column = row + 1; column < size; column++)
            {
                step[row] -= matrix[row * size + column] * step[column];
            }

            step[row] /= matrix[row * size + row];
        }
    }
}
