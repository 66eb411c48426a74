using System.Numerics;
using System.Numerics.Tensors;

namespace CardioMesh.Tilt.Models;

/// <summary><c>y(k) = offset + B(z) / A(z) u(k - delay)</c>.</summary>
/// <param name="A">The denominator without its leading 1.</param>
/// <param name="Delay">In samples.</param>
/// <param name="Offset">The settled output at an input of 0.</param>
internal sealed record TransferFunction(double[] A, double[] B, int Delay, double Offset)
{
    public double Gain => TensorPrimitives.Sum<double>(B) / (1 + TensorPrimitives.Sum<double>(A));

    public Complex[] Poles => Roots([1, .. A]);

    public Complex[] Zeros => Roots(B);

    public bool IsStable => double.IsFinite(Gain + Offset) && Poles.All(pole => pole.Magnitude < 1);

    /// <summary>The free-running response, starting settled at the first input.</summary>
    public double[] Simulate(ReadOnlySpan<double> input)
    {
        var output = new double[input.Length];
        Simulate(input, output);
        return output;
    }

    /// <param name="output">May be shorter than the input.</param>
    public void Simulate(ReadOnlySpan<double> input, Span<double> output)
    {
        output.Fill(-input[0] * TensorPrimitives.Sum<double>(B));
        for (var j = 0; j < B.Length; j++)
        {
            var lag = Math.Min(Delay + j, output.Length);
            TensorPrimitives.Add(output[..lag], B[j] * input[0], output[..lag]);
            TensorPrimitives.MultiplyAdd(input[..(output.Length - lag)], B[j], output[lag..], output[lag..]);
        }

        Recurse(output);
        TensorPrimitives.Add(output, Offset + Gain * input[0], output);
    }

    /// <summary>Divides by A(z), from rest.</summary>
    private void Recurse(Span<double> values)
    {
        if (A.Length > 2)
        {
            for (var k = 0; k < values.Length; k++)
            {
                for (var i = 0; i < Math.Min(A.Length, k); i++)
                {
                    values[k] -= A[i] * values[k - 1 - i];
                }
            }

            return;
        }

        // The search spends much of its time here, so its orders keep their past in registers.
        var (a1, a2, previous, earlier) = (A.ElementAtOrDefault(0), A.ElementAtOrDefault(1), 0.0, 0.0);
        foreach (ref var value in values)
        {
            value = double.MultiplyAddEstimate(-a1, previous, value - a2 * earlier);
            (previous, earlier) = (value, previous);
        }
    }

    /// <param name="polynomial">Highest power first, of degree 2 at most.</param>
    private static Complex[] Roots(ReadOnlySpan<double> polynomial)
    {
        switch (polynomial)
        {
            case [] or [_]:
                return [];
            case [0, .. var rest]:
                return Roots(rest);
            case [var a, var b]:
                return [-b / a];
            case [var a, var b, var c]:
                var root = Complex.Sqrt(b * b - 4 * a * c);
                return [(-b + root) / (2 * a), (-b - root) / (2 * a)];
            default:
                throw new ArgumentOutOfRangeException(nameof(polynomial), "The degree is above 2.");
        }
    }
}
