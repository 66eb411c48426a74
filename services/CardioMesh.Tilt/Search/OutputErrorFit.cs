using System.Numerics;
using CardioMesh.Core.Numerics;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>
/// Levenberg and Marquardt's descent on one OE model's simulation error. It proposes a trial and is told the outcome,
/// so that many fits can share each pass over the data.
/// </summary>
internal sealed class OutputErrorFit
{
    private const int MaxTrials = 50;
    private const double Tolerance = 1e-7;

    private readonly Shape shape;
    private readonly double[] best = new double[OutputErrorPass.Parameters];
    private readonly double[] sumsAtBest = new double[OutputErrorPass.SumCount];
    private double damping = 1e-6;
    private int trials;

    private OutputErrorFit(LaggedSums sums, Shape shape, Rows rows)
    {
        (this.shape, Rows) = (shape, rows);
        InputMean = sums.InputCentre + sums.Mean(new Term(IsInput: true, 0), rows);
        OutputMean = sums.OutputCentre + sums.Mean(new Term(IsInput: false, 0), rows);
        var start = Arx.Fit(sums, shape, rows);
        start.A.CopyTo(best, 0);
        start.B.CopyTo(best, 2);
        Trial = [.. best];
        sumsAtBest[0] = double.PositiveInfinity;
    }

    public Rows Rows { get; }

    public double InputMean { get; }

    public double OutputMean { get; }

    /// <summary>The parameters to simulate next, those that the shape lacks being 0.</summary>
    public double[] Trial { get; }

    private bool IsDone { get; set; }

    /// <summary>One model for each set of rows, started from ARX. A lane that finishes takes up the next fit.</summary>
    public static TransferFunction[] Fit(double[] input, double[] output, LaggedSums sums, Shape shape, Rows[] rows)
    {
        var delayed = Sampling.Padded(input, shape.Delay);
        var fits = Array.ConvertAll(rows, each => new OutputErrorFit(sums, shape, each));
        Span<Vector<double>> passSums = stackalloc Vector<double>[OutputErrorPass.SumCount];
        while (fits.Where(fit => !fit.IsDone).Take(Vector<double>.Count).ToList() is { Count: > 0 } running)
        {
            OutputErrorPass.Run(delayed, output, running, passSums);
            for (var lane = 0; lane < running.Count; lane++)
            {
                running[lane].Learn(passSums, lane);
            }
        }

        return Array.ConvertAll(fits, fit => fit.Model());
    }

    private void Learn(ReadOnlySpan<Vector<double>> sums, int lane)
    {
        var (before, after) = (sumsAtBest[0], sums[0][lane]);
        if (after < before)
        {
            Trial.CopyTo(best, 0);
            for (var i = 0; i < sumsAtBest.Length; i++)
            {
                sumsAtBest[i] = sums[i][lane];
            }
        }

        damping *= after < before ? 0.1 : 10;
        IsDone = ++trials == MaxTrials || Math.Abs(after / before - 1) <= Tolerance || !TryPropose();
    }

    private bool TryPropose()
    {
        var size = shape.Order;
        Span<double> normal = stackalloc double[size * size], step = stackalloc double[size];
        for (int i = 0, next = 1 + OutputErrorPass.Parameters; i < size; next += ++i)
        {
            sumsAtBest.AsSpan(next, i + 1).CopyTo(normal[(i * size)..]);
            normal[i * size + i] *= 1 + damping + 1e-13;
            step[i] = sumsAtBest[1 + i];
        }

        if (!Cholesky.TryFactor(normal, size))
        {
            return false;
        }

        Cholesky.Solve(normal, step);
        for (var i = 0; i < size; i++)
        {
            Trial[i] = best[i] + step[i];
        }

        return true;
    }

    private TransferFunction Model()
    {
        var model = new TransferFunction(best[..2], best[2..shape.Order], shape.Delay, Offset: 0);
        return model with { Offset = OutputMean - model.Gain * InputMean };
    }
}
