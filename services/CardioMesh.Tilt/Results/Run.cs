using System.Numerics.Tensors;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Results;

/// <summary>A model's simulation of a span, beside what was measured there.</summary>
/// <param name="Levels">The input in its own unit.</param>
internal sealed record Run(
    TimeRange Span, double[] Levels, double[] Measured, double[] Simulated, CancellationToken Cancellation)
{
    private const int MaxTracePoints = 300;
    private const double LeastRestSeconds = 20;

    private readonly double[] smoothed = Sampling.Smooth(Measured, Cancellation);

    /// <summary>Against the smoothed output, as the paper scores it. Null if that is level.</summary>
    public double? R2
    {
        get
        {
            var unexplained =
                TensorPrimitives.Distance<double>(smoothed, Simulated) / TensorPrimitives.StdDev<double>(smoothed);
            return 1 - unexplained * unexplained / smoothed.Length is var r2 && double.IsFinite(r2) ? r2 : null;
        }
    }

    /// <summary>
    /// The output's SD before the input first moves. Null if that is too short, or the output was level.
    /// </summary>
    public double? RestingSd
    {
        get
        {
            var jitter = 0.05 * (Levels.Max() - Levels.Min());
            var count = Array.FindIndex(Levels, level => Math.Abs(level - Levels[0]) > jitter);
            return count * Sampling.Step >= LeastRestSeconds
                && TensorPrimitives.StdDev<double>(Measured.AsSpan(0, count)) is > 1e-9 and var sd ? sd : null;
        }
    }

    public TiltTrace ToTrace()
    {
        var stride = (Levels.Length + MaxTracePoints - 1) / MaxTracePoints;
        return new TiltTrace
        {
            Times = new() { Start = Span.From, Rate = 1 / (stride * Sampling.Step) },
            Input = { Thinned(Levels) },
            Measured = { Thinned(Measured) },
            Smoothed = { Thinned(smoothed) },
            Simulated = { Thinned(Simulated) },
        };

        IEnumerable<double> Thinned(double[] values) =>
            values.Where((_, index) => index % stride == 0).Select(value => Math.Round(value, 3));
    }
}
