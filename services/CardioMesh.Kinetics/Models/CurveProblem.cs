using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>The least-squares fit of a <see cref="Curve"/> to points.</summary>
internal sealed class CurveProblem(FitPoints points, bool piecewise) : ILeastSquaresProblem
{
    public int Count => points.Count;

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
    {
        // A caller may keep rows of its own below these.
        Curve.Evaluate(parameters, piecewise, points.Times, residuals, jacobian, stride: residuals.Length);
        TensorPrimitives.Subtract(residuals[..Count], points.Values, residuals);
    }

    /// <summary>Bounds for every parameter. The baseline is fixed where the points know it.</summary>
    public Bounds[] BoundsOf(IEnumerable<PhaseBounds> phases, Bounds amplitude) =>
    [
        points.Baseline is { } known ? Bounds.Fixed(known) : Bounds.None,
        .. phases.SelectMany(phase => new[] { amplitude, phase.Delay, phase.Tau }),
    ];

    /// <summary>The sum of squares of a curve as it stands.</summary>
    public LeastSquaresFit Score(double[] parameters, Bounds[] bounds)
    {
        var rss = TensorPrimitives.Distance<double>(new Curve(parameters, piecewise).At(points.Times), points.Values);
        return new(parameters, bounds, rss * rss, StopReason.IterationLimit);
    }

    /// <summary>
    /// A copy with the best baseline and amplitudes for its delays and time constants: they enter linearly.
    /// </summary>
    public double[] SolveAmplitudes(double[] parameters)
    {
        var solved = (double[])parameters.Clone();
        var slopes = new Curve(solved, piecewise).Linearize(points.Times).Slopes;
        var amplitudes = Enumerable.Range(0, solved.Length / 3).Select(Curve.Amplitude);
        int[] linear = points.Baseline is null ? [Curve.Baseline, .. amplitudes] : [.. amplitudes];
        var above = new double[Count];
        TensorPrimitives.Subtract(points.Values, solved[Curve.Baseline] = points.Baseline ?? 0, above);
        foreach (var (index, value) in linear.Zip(new QrFactors([.. linear.Select(k => slopes[k])]).Regress(above)))
        {
            solved[index] = value;
        }

        return solved;
    }
}
