using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;
using MathNet.Numerics;

namespace CardioMesh.Fir.Parametric;

/// <summary>
/// First order with delay, by Huber's loss on its free-run output: a grid, a descent from its best points, and then
/// rounds of reweighting.
/// </summary>
internal static class FirstOrderFit
{
    private const int MaxRounds = 12;

    /// <summary>The relative change of the mean response time at which reweighting ends.</summary>
    private const double Settled = 1e-3;

    private static readonly LevenbergMarquardt Search = new() { Tolerance = 1e-7, MaxIterations = 30 };

    /// <param name="impulse">The nonparametric estimate, whose peak suggests a delay that a grid could miss.</param>
    /// <returns>The model, and its free-run output on the grid.</returns>
    public static (FirBaseline Model, double[] Simulated) Of(
        FirData data, double[] impulse, int initialTerms, string gainUnit, CancellationToken cancellation)
    {
        var (problem, step) = (new FirstOrderProblem(data, initialTerms), data.Grid.Step);
        Bounds[] bounds = [new(Math.Log(0.05), Math.Log(10.0 * data.Grid.Count)), new(0, data.Order)];
        var parameters = Starts(problem, data.Order, impulse, cancellation)
            .Select(start => Search.Minimize(problem, start, bounds, cancellation))
            .MinBy(fit => fit.Rss)!.Parameters;
        for (var (round, before) = (0, 0.0); round < MaxRounds; round++)
        {
            var errors = problem.Solve(parameters).Residuals;
            cancellation.ThrowIfCancellationRequested();
            problem.Weigh(Array.ConvertAll(errors, HuberLoss.For(errors).Weight));
            parameters = Search.Minimize(problem, parameters, bounds, cancellation).Parameters;
            var time = Math.Exp(parameters[0]) + parameters[1];
            if (Math.Abs(time - before) < Settled * time)
            {
                break;
            }

            before = time;
        }

        cancellation.ThrowIfCancellationRequested();
        var (gain, sizes, residuals) = problem.Solve(parameters);
        var system = new FirstOrder(gain, Math.Exp(parameters[0]) * step, parameters[1] * step);
        var transient = InitialTransient.OnGrid(data, initialTerms);
        var baseline = Baseline.Of(data, system, row => sizes[0] + TransientAt(row));
        var model = baseline.ToMessage(data);
        (model.GainEstimate, model.MeanResponseTime) = FirstOrderIntervals.Of(
            system, step, [.. problem.Sensitivities(parameters), .. problem.Linear], residuals, gainUnit, cancellation);
        return (model, baseline.Simulated);

        double TransientAt(int row)
        {
            var sum = 0.0;
            for (var k = 0; k < transient.Length && row < transient[k].Length; k++)
            {
                sum += sizes[k + 1] * transient[k][row];
            }

            return sum;
        }
    }

    private static IEnumerable<double[]> Starts(
        FirstOrderProblem problem, int order, double[] impulse, CancellationToken cancellation)
    {
        var (peak, residuals) = (TensorPrimitives.IndexOfMaxMagnitude<double>(impulse), new double[problem.Count]);
        double[] delays = [0, peak / 2.0, peak, order / 30.0, order / 10.0, order / 3.0];
        var starts =
            from delay in delays.Distinct()
            let grid = Generate.LinearRange(0, 1.0, Math.Log(order) + 1).Select(logTau => new[] { logTau, delay })
            select grid.Select(start => (Point: start, Rss: Rss(start))).MinBy(start => start.Rss);
        return starts.OrderBy(start => start.Rss).Take(2).Select(start => start.Point);

        double Rss(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.Regress(point[0], point[1], residuals);
            return TensorPrimitives.SumOfSquares<double>(residuals);
        }
    }
}
