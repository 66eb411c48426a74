using System.Numerics;
using CardioMesh.Core.Numerics;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>The search for the least simulation error of one OE model. Many share each pass over the data.</summary>
internal sealed class OutputErrorFit
{
    private static readonly LevenbergMarquardt Optimizer =
        new() { Damping = DampingRule.Marquardt, Tolerance = 1e-7, MaxIterations = 49 };

    private readonly Shape shape;
    private readonly Descent descent;

    private OutputErrorFit(LaggedSums sums, Shape shape, Rows rows)
    {
        (this.shape, Rows) = (shape, rows);
        InputMean = sums.InputCentre + sums.Mean(new Term(IsInput: true, 0), rows);
        OutputMean = sums.OutputCentre + sums.Mean(new Term(IsInput: false, 0), rows);
        var start = Arx.Fit(sums, shape, rows);
        var parameters = new double[shape.Order];
        start.A.CopyTo(parameters, 0);
        start.B.CopyTo(parameters, 2);
        descent = Optimizer.Begin(parameters);
    }

    public Rows Rows { get; }

    public double InputMean { get; }

    public double OutputMean { get; }

    /// <summary>A parameter to simulate next, or 0 if the shape lacks it.</summary>
    public double Trial(int index) => index < shape.Order ? descent.Trial[index] : 0;

    /// <summary>One model for each set of rows, started from ARX. A lane that finishes takes up the next fit.</summary>
    public static TransferFunction[] Fit(double[] input, double[] output, LaggedSums sums, Shape shape, Rows[] rows)
    {
        var delayed = Sampling.Padded(input, shape.Delay);
        var fits = Array.ConvertAll(rows, each => new OutputErrorFit(sums, shape, each));
        Span<Vector<double>> passSums = stackalloc Vector<double>[OutputErrorPass.SumCount];
        var unfinished = fits.Where(fit => fit.descent.Stop is null);
        while (unfinished.Take(Vector<double>.Count).ToList() is { Count: > 0 } running)
        {
            OutputErrorPass.Run(delayed, output, running, passSums);
            for (var lane = 0; lane < running.Count; lane++)
            {
                running[lane].Report(passSums, lane);
            }
        }

        return Array.ConvertAll(fits, fit => fit.Model());
    }

    private void Report(ReadOnlySpan<Vector<double>> sums, int lane)
    {
        Span<double> own = stackalloc double[sums.Length];
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = sums[i][lane];
        }

        descent.Report(own[0], own.Slice(1, shape.Order), own[(1 + OutputErrorPass.Parameters)..]);
    }

    private TransferFunction Model()
    {
        var model = new TransferFunction(descent.Best[..2], descent.Best[2..], shape.Delay, Offset: 0);
        return model with { Offset = OutputMean - model.Gain * InputMean };
    }
}
