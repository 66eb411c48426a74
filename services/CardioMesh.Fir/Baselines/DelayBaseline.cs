using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Preparation;
using MathNet.Numerics;

namespace CardioMesh.Fir.Baselines;

/// <summary>
/// First order with delay, by least squares on its free-run output. Gain and offset follow from a regression, so the
/// search is over log tau and the delay alone, both in steps: a grid, and then a descent from its best points.
/// </summary>
internal sealed class DelayBaseline : ILeastSquaresProblem
{
    private const double Delta = 1e-5;
    private static readonly LevenbergMarquardt Search = new() { Tolerance = 1e-7, MaxIterations = 30 };

    private readonly FirData data;
    private readonly int[] rows;
    private readonly double[] centred;
    private readonly double mean;

    private DelayBaseline(FirData data)
    {
        this.data = data;
        rows = [.. Enumerable.Range(0, data.Grid.Count).Where(time => data.Fitted[time])];
        centred = Array.ConvertAll(rows, time => data.Output[time]);
        mean = centred.Average();
        TensorPrimitives.Subtract(centred, mean, centred);
    }

    public int Count => rows.Length;

    /// <param name="impulse">
    /// The nonparametric estimate, whose peak suggests a delay that a coarse grid could miss.
    /// </param>
    public static Baseline Fit(FirData data, double[] impulse, CancellationToken cancellation)
    {
        var (problem, residuals) = (new DelayBaseline(data), new double[data.Fitted.Count(fitted => fitted)]);
        Bounds[] bounds = [new(Math.Log(0.05), Math.Log(10.0 * data.Grid.Count)), new(0, data.Order)];
        var peak = TensorPrimitives.IndexOfMaxMagnitude<double>(impulse);
        double[] delays = [0, peak / 2.0, peak, data.Order / 30.0, data.Order / 10.0, data.Order / 3.0];
        var starts =
            from delay in delays.Distinct()
            let grid = Generate.LinearRange(0, 1.0, Math.Log(data.Order) + 1).Select(logTau => new[] { logTau, delay })
            select grid.Select(start => (Point: start, Rss: Rss(start))).MinBy(start => start.Rss);
        var best = starts.OrderBy(start => start.Rss).Take(2)
            .Select(start => Search.Minimize(problem, start.Point, bounds, cancellation))
            .MinBy(fit => fit.Rss)!;
        var (system, offset) = problem.Regress(best.Parameters[0], best.Parameters[1], residuals);
        return Baseline.Of(data, system, offset);

        double Rss(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.Regress(point[0], point[1], residuals);
            return TensorPrimitives.SumOfSquares<double>(residuals);
        }
    }

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
    {
        Regress(parameters[0], parameters[1], residuals);
        for (var k = 0; k < 2; k++)
        {
            var column = jacobian.Slice(k * Count, Count);
            Regress(parameters[0] + (1 - k) * Delta, parameters[1] + k * Delta, column);
            TensorPrimitives.Subtract(column, residuals, column);
            TensorPrimitives.Divide(column, Delta, column);
        }
    }

    private (FirstOrder System, double Offset) Regress(double logTau, double delay, Span<double> residuals)
    {
        var system = new FirstOrder(Gain: 1, Math.Exp(logTau) * data.Grid.Step, delay * data.Grid.Step);
        var response = system.Simulate(data.Input, data.Grid.Step, data.Rest);
        for (var i = 0; i < rows.Length; i++)
        {
            residuals[i] = response[rows[i]];
        }

        var level = TensorPrimitives.Average<double>(residuals);
        TensorPrimitives.Subtract(residuals, level, residuals);
        var squares = TensorPrimitives.SumOfSquares<double>(residuals);
        var gain = squares > 1e-22 * Count * level * level
            ? TensorPrimitives.Dot<double>(residuals, centred) / squares
            : 0;
        TensorPrimitives.Multiply(residuals, gain, residuals);
        TensorPrimitives.Subtract(residuals, centred, residuals);
        return (system with { Gain = gain }, mean - gain * level);
    }
}
