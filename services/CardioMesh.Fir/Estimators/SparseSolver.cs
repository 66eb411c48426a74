using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Estimators;

/// <summary>
/// Adds alpha |g|₁ to a quadratic fit. The optimum is g = ĝ - (alpha / 2) S z, where z is the sign of g, or anywhere in
/// [-1, 1] where g is 0. That needs S alone and never P⁻¹. Mehrotra's interior-point method solves it for z and for g's
/// positive and negative parts p and q, with each lag divided by its own standard deviation.
/// </summary>
internal sealed class SparseSolver
{
    private const int MaxIterations = 200;
    private const double FinalGap = 1e-17;

    /// <summary>
    /// Keeps the Newton matrix positive definite. It slows the last steps and does not move the optimum.
    /// </summary>
    private const double Jitter = 1e-12;

    private readonly SquareMatrix correlations, newton;
    private readonly double[] units, target, reach;

    // The room that z has above and below is kept apart from z, since it ends far under z's rounding error.
    private readonly double[] p, q, above, below;

    private SparseSolver(Posterior quadratic, double alpha, CancellationToken cancellation)
    {
        double[] deviations = [.. quadratic.Spread.Diagonal().TakeWhile(variance => variance > 0).Select(Math.Sqrt)];
        var largest = deviations.Select((deviation, i) => Math.Abs(quadratic.Impulse[i]) / deviation).Max();
        (correlations, newton) = (quadratic.Spread.Corner(deviations.Length), new SquareMatrix(deviations.Length));
        for (var row = 0; row < deviations.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.Divide(correlations.Row(row), deviations, correlations.Row(row));
            TensorPrimitives.Divide(correlations.Row(row), deviations[row], correlations.Row(row));
        }

        units = Each(i => deviations[i] * largest);
        (target, reach) = (Each(i => quadratic.Impulse[i] / units[i]), Each(i => alpha / 2 * deviations[i] / largest));
        (p, q) = (Each(i => 1 + Math.Max(target[i], 0)), Each(i => 1 + Math.Max(-target[i], 0)));
        (above, below) = (Each(_ => 1), Each(_ => 1));
    }

    private int Count => correlations.Size;

    public static double[] Solve(Posterior quadratic, double alpha, CancellationToken cancellation)
    {
        if (alpha == 0 || quadratic.Impulse.All(value => value == 0))
        {
            return quadratic.Impulse;
        }

        var solver = new SparseSolver(quadratic, alpha, cancellation);
        for (var iteration = 0; solver.Advance(cancellation) > FinalGap; iteration++)
        {
            if (iteration == MaxIterations)
            {
                throw Refusals.SparseFitFailed();
            }
        }

        return [.. solver.Each(solver.Lag), .. new double[quadratic.Impulse.Length - solver.Count]];
    }

    /// <summary>Of a lag's size and its room, one has gone to 0.</summary>
    private double Lag(int i) => Math.Abs(p[i] - q[i]) < Math.Min(above[i], below[i]) ? 0 : (p[i] - q[i]) * units[i];

    /// <returns>The duality gap after one step.</returns>
    private double Advance(CancellationToken cancellation)
    {
        Factor(cancellation);
        var offset = correlations.Times(Each(i => reach[i] * (below[i] - above[i]) / 2));
        var plain = Direction(offset, _ => 0, _ => 0);
        var gap = Gap(plain, 0);
        var aim = gap * Math.Pow(Gap(plain, Longest(plain)) / gap, 3);
        var step = Direction(offset, i => aim + plain.P[i] * plain.Z[i], i => aim - plain.Q[i] * plain.Z[i]);
        var length = 0.99 * Longest(step);
        TensorPrimitives.MultiplyAdd(step.P, length, p, p);
        TensorPrimitives.MultiplyAdd(step.Q, length, q, q);
        TensorPrimitives.MultiplyAdd(step.Z, -length, above, above);
        TensorPrimitives.MultiplyAdd(step.Z, length, below, below);
        return Gap(step, 0);
    }

    private void Factor(CancellationToken cancellation)
    {
        correlations.Rows.CopyTo(newton.Rows);
        for (var i = 0; i < Count; i++)
        {
            newton[i, i] += Jitter + (p[i] / above[i] + q[i] / below[i]) / reach[i];
        }

        if (!newton.TryFactor(cancellation))
        {
            throw Refusals.SparseFitFailed();
        }
    }

    /// <summary>
    /// Newton's step towards the given products of p and the room above, and of q and the room below.
    /// </summary>
    private Change Direction(double[] offset, Func<int, double> upperAim, Func<int, double> lowerAim)
    {
        var z = Each(i => target[i] - offset[i] - upperAim(i) / above[i] + lowerAim(i) / below[i]);
        Cholesky.Solve(newton.Rows, z);
        TensorPrimitives.Divide(z, reach, z);
        return new Change(
            z,
            Each(i => (upperAim(i) + p[i] * z[i]) / above[i] - p[i]),
            Each(i => (lowerAim(i) - q[i] * z[i]) / below[i] - q[i]));
    }

    /// <summary>The share of a step, at most 1, that keeps everything positive.</summary>
    private double Longest(Change step) =>
        1 / Each(i => Math.Max(
            Math.Max(-step.P[i] / p[i], -step.Q[i] / q[i]),
            Math.Max(step.Z[i] / above[i], -step.Z[i] / below[i]))).Append(1).Max();

    private double Gap(Change step, double length) =>
        Each(i => (p[i] + length * step.P[i]) * (above[i] - length * step.Z[i])
            + (q[i] + length * step.Q[i]) * (below[i] + length * step.Z[i])).Average() / 2;

    private double[] Each(Func<int, double> ofLag) => [.. Enumerable.Range(0, Count).Select(ofLag)];

    private sealed record Change(double[] Z, double[] P, double[] Q);
}
