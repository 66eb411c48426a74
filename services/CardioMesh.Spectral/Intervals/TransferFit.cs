using System.Numerics;
using CardioMesh.Core.Numerics;

namespace CardioMesh.Spectral.Intervals;

/// <summary>
/// The system <c>Gain exp(-s Delay) / (1 + s Tau) + Quick / (1 + 6 s)</c> that best turns an input's harmonics into an
/// output's. MNG's value never depends on it: it serves to tell response from noise.
/// </summary>
internal sealed record TransferFit(int Period, double Gain, double Tau, double Delay, double Quick = 0)
{
    /// <summary>Seconds. A response this quick stands for phase I of oxygen uptake.</summary>
    private const double QuickTau = 6;

    private static readonly double[] Taus = [3, 10, 20, 35, 60, 120];
    private static readonly double[] Delays = [-30, -20, -10, 0, 7, 14, 21, 30, 40, 55];

    /// <summary>The best fit of the first term alone.</summary>
    /// <param name="inputs">The harmonics from the first on.</param>
    public static TransferFit FirstOrder(
        Complex[] inputs, Complex[] outputs, int period, CancellationToken cancellation)
    {
        var start = Taus.SelectMany(tau => Delays.Select(delay => Scaled(new(period, 1, tau, delay))))
            .MaxBy(candidate => candidate.Explained).Fit;
        return start.Refine(inputs, outputs, Bounds.Fixed(0), cancellation);

        (TransferFit Fit, double Explained) Scaled(TransferFit unit)
        {
            var (cross, squares) = (0.0, 0.0);
            for (var k = 0; k < inputs.Length; k++)
            {
                var response = unit.At(k + 1) * inputs[k];
                cross += (Complex.Conjugate(response) * outputs[k]).Real;
                squares += (Complex.Conjugate(response) * response).Real;
            }

            return (unit with { Gain = cross / squares }, cross * cross / squares);
        }
    }

    public TransferFit WithQuickPhase(Complex[] inputs, Complex[] outputs, CancellationToken cancellation) =>
        Refine(inputs, outputs, Bounds.None, cancellation);

    public Complex At(int harmonic) => Gain * Main(S(harmonic)) + Quick / (1 + S(harmonic) * QuickTau);

    /// <summary>How the system changes with each of its four parameters.</summary>
    public Complex[] Slopes(int harmonic)
    {
        var s = S(harmonic);
        var main = Main(s);
        return [main, -Gain * main * s / (1 + s * Tau), -Gain * main * s, 1 / (1 + s * QuickTau)];
    }

    private TransferFit Refine(Complex[] inputs, Complex[] outputs, Bounds quick, CancellationToken cancellation)
    {
        var found = (LevenbergMarquardt.Default with { Tolerance = 1e-8, MaxIterations = 100 }).Minimize(
            new Problem(inputs, outputs, Period),
            [Gain, Tau, Delay, Quick],
            [Bounds.None, new(0, 1000), new(-120, 120), quick],
            cancellation).Parameters;
        return new TransferFit(Period, found[0], found[1], found[2], found[3]);
    }

    private Complex Main(Complex s) => Complex.Exp(-s * Delay) / (1 + s * Tau);

    private Complex S(int harmonic) => new(0, Math.Tau * harmonic / Period);

    private sealed class Problem(Complex[] inputs, Complex[] outputs, int period) : ILeastSquaresProblem
    {
        public int Count => 2 * inputs.Length;

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
        {
            var system = new TransferFit(period, parameters[0], parameters[1], parameters[2], parameters[3]);
            for (var k = 0; k < inputs.Length; k++)
            {
                Put(residuals, k, system.At(k + 1) * inputs[k] - outputs[k]);
                var slopes = system.Slopes(k + 1);
                for (var column = 0; column < parameters.Length; column++)
                {
                    Put(jacobian[(column * Count)..], k, slopes[column] * inputs[k]);
                }
            }
        }

        private static void Put(Span<double> parts, int index, Complex value) =>
            (parts[2 * index], parts[2 * index + 1]) = (value.Real, value.Imaginary);
    }
}
