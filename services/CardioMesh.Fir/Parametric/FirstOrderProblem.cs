using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Fir.Preparation;

namespace CardioMesh.Fir.Parametric;

/// <summary>
/// Weighted least squares of first order with delay, at the times of the output's own samples. Gain, offset and initial
/// transient follow from a regression, so the parameters are log tau and the delay alone, both in steps.
/// </summary>
internal sealed class FirstOrderProblem : ILeastSquaresProblem
{
    private const double Delta = 1e-5;

    private readonly FirData data;

    /// <summary>Each sample's time, in steps from the grid's start.</summary>
    private readonly double[] steps;
    private readonly double[] values;
    private readonly double[] roots;
    private readonly double[] centred;
    private readonly double[] levels;
    private QrFactors linear;

    public FirstOrderProblem(FirData data, int initialTerms)
    {
        var (grid, times) = (data.Grid, data.Samples?.Times ?? data.Grid.Times());
        var (all, measured) =
            (Array.ConvertAll(times, time => (time - grid.Start) / grid.Step), data.Samples?.Values ?? data.Output);
        int[] kept =
        [
            .. Enumerable.Range(0, all.Length)
                .Where(i => Math.Round(all[i]) is >= 0 and var row && row < grid.Count && data.Fitted[(int)row]),
        ];
        (this.data, steps, values) = (data, Kept(all), Kept(measured));
        (roots, centred, levels) = (new double[Count], new double[Count], new double[grid.Count]);
        Linear = [Array.ConvertAll(kept, _ => 1.0), .. InitialTransient.Terms(data, initialTerms, Kept(times))];
        Weigh(Linear[0]);

        double[] Kept(double[] column) => Array.ConvertAll(kept, i => column[i]);
    }

    public int Count => steps.Length;

    /// <summary>The columns of the offset and the transient.</summary>
    public double[][] Linear { get; }

    [MemberNotNull(nameof(linear))]
    public void Weigh(double[] weights)
    {
        TensorPrimitives.Sqrt(weights, roots);
        linear = new QrFactors(Array.ConvertAll(Linear, Weighted));
        TensorPrimitives.Multiply(values, roots, centred);
        linear.Regress(centred);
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

    /// <param name="residuals">Receives the weighted residuals.</param>
    /// <returns>The gain.</returns>
    public double Regress(double logTau, double delay, Span<double> residuals)
    {
        Respond(logTau, delay, residuals);
        TensorPrimitives.Multiply(residuals, roots, residuals);
        var size = TensorPrimitives.SumOfSquares<double>(residuals);
        linear.Regress(residuals);
        var squares = TensorPrimitives.SumOfSquares<double>(residuals);
        var gain = squares > 1e-22 * size ? TensorPrimitives.Dot<double>(residuals, centred) / squares : 0;
        TensorPrimitives.Multiply(residuals, gain, residuals);
        TensorPrimitives.Subtract(residuals, centred, residuals);
        return gain;
    }

    /// <returns>The gain, the sizes of <see cref="Linear"/>, and the residuals without their weights.</returns>
    public (double Gain, double[] Sizes, double[] Residuals) Solve(double[] parameters)
    {
        var (residuals, response) = (new double[Count], new double[Count]);
        var gain = Regress(parameters[0], parameters[1], residuals);
        TensorPrimitives.Divide(residuals, roots, residuals);
        Respond(parameters[0], parameters[1], response);
        TensorPrimitives.MultiplyAdd(response, -gain, values, response);
        return (gain, linear.Regress(Weighted(response)), residuals);
    }

    /// <summary>The response of gain 1, and its derivatives by log tau and by the delay.</summary>
    public double[][] Sensitivities(double[] parameters)
    {
        double[][] columns = [new double[Count], new double[Count], new double[Count]];
        Respond(parameters[0], parameters[1], columns[0]);
        for (var k = 0; k < 2; k++)
        {
            var column = columns[k + 1];
            Respond(parameters[0] + (1 - k) * Delta, parameters[1] + k * Delta, column);
            TensorPrimitives.Subtract(column, columns[0], column);
            TensorPrimitives.Divide(column, Delta, column);
        }

        return columns;
    }

    /// <summary>Exact between the grid's points too, since the input holds its value there.</summary>
    private void Respond(double logTau, double delay, Span<double> response)
    {
        var (rate, input, level) = (Math.Exp(-logTau), data.Input, data.Rest);
        var decay = Math.Exp(-rate);
        for (var row = 0; row < levels.Length; row++)
        {
            levels[row] = level;
            level = decay * level + (1 - decay) * input[row];
        }

        for (var i = 0; i < Count; i++)
        {
            var time = Math.Max(0, steps[i] - delay);
            response[i] = -rate * (time - (int)time);
        }

        TensorPrimitives.Exp(response, response);
        for (var i = 0; i < Count; i++)
        {
            var row = (int)Math.Max(0, steps[i] - delay);
            response[i] = input[row] + (levels[row] - input[row]) * response[i];
        }
    }

    private double[] Weighted(double[] column)
    {
        var weighted = new double[Count];
        TensorPrimitives.Multiply(column, roots, weighted);
        return weighted;
    }
}
