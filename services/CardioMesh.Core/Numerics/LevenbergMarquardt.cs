using System.Buffers;
using System.Numerics.Tensors;

namespace CardioMesh.Core.Numerics;

/// <summary>
/// Local least squares within bounds, for models of a few parameters. The damping is scaled as by Moré (1978) and
/// updated as by Nielsen (1999). MathNet's minimiser maps bounds away, so that a parameter never reaches one, and takes
/// its covariance from a pseudo-inverse; fits here must report both an active bound and a lost rank.
/// </summary>
public sealed record LevenbergMarquardt
{
    public static LevenbergMarquardt Default { get; } = new();

    /// <summary>The relative fall in the sum of squares below which the search ends.</summary>
    public double Tolerance { get; init; } = 1e-13;

    public int MaxIterations { get; init; } = 2000;

    /// <param name="start">Moved inside the bounds where it lies outside.</param>
    /// <param name="bounds">One for each parameter. Default: none.</param>
    public LeastSquaresFit Minimize(
        ILeastSquaresProblem problem,
        ReadOnlySpan<double> start,
        Bounds[]? bounds = null,
        CancellationToken cancellation = default)
    {
        bounds ??= [.. Enumerable.Repeat(Bounds.None, start.Length)];
        var parameters = new double[start.Length];
        for (var k = 0; k < start.Length; k++)
        {
            parameters[k] = bounds[k].Clamp(start[k]);
        }

        var length = checked(problem.Count * (start.Length + 1));
        var buffer = ArrayPool<double>.Shared.Rent(length);
        try
        {
            var (rss, stop) = Descend(problem, parameters, bounds, buffer.AsSpan(0, length), cancellation);
            return new LeastSquaresFit(parameters, bounds, rss, stop);
        }
        finally
        {
            ArrayPool<double>.Shared.Return(buffer);
        }
    }

    private (double Rss, StopReason Stop) Descend(
        ILeastSquaresProblem problem,
        double[] parameters,
        Bounds[] bounds,
        Span<double> buffer,
        CancellationToken cancellation)
    {
        var residuals = buffer[..problem.Count];
        var jacobian = buffer[problem.Count..];
        problem.Evaluate(parameters, residuals, jacobian);
        var rss = TensorPrimitives.SumOfSquares<double>(residuals);
        if (!double.IsFinite(rss))
        {
            return (rss, StopReason.NotFinite);
        }

        var local = new DampedQuadratic(bounds);
        local.Linearize(residuals, jacobian);
        var trial = new double[parameters.Length];
        var (damping, growth) = (1e-3, 2.0);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (promised, cut) = local.Step(parameters, damping, trial);
            if ((!cut && Math.Abs(promised) <= Tolerance * rss) || double.IsInfinity(damping))
            {
                return (rss, StopReason.Converged);
            }

            var trialRss = double.NaN;
            if (promised > 0)
            {
                problem.Evaluate(trial, residuals, jacobian);
                trialRss = TensorPrimitives.SumOfSquares<double>(residuals);
            }

            if (trialRss < rss && (cut || !local.LosesParameter(jacobian)))
            {
                var agreement = 2 * (rss - trialRss) / promised - 1;
                (damping, growth) = (damping * Math.Max(0.1, 1 - agreement * agreement * agreement), 2);
                rss = trialRss;
                trial.CopyTo(parameters, 0);
                local.Linearize(residuals, jacobian);
            }
            else
            {
                (damping, growth) = (Math.Max(damping, 1e-12) * growth, 2 * growth);
            }
        }

        return (rss, StopReason.IterationLimit);
    }
}
