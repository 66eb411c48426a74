using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Kernels;

namespace CardioMesh.Fir.Regression;

/// <summary>
/// The g that minimises |y - Φg|² + gᵀ(ratio P)⁻¹g. With P = FFᵀ and M = I + ratio FᵀΦᵀΦF it is SΦᵀy, where
/// S = ratio F M⁻¹ Fᵀ. No eigenvalue of M is under 1, however ill-conditioned P is.
/// </summary>
internal sealed class Posterior
{
    private readonly KernelFactor factor;
    private readonly SquareMatrix cholesky;
    private readonly CancellationToken cancellation;

    /// <param name="ratio">The kernel's scale over gamma.</param>
    public Posterior(NormalEquations equations, KernelFactor factor, double ratio, CancellationToken cancellation)
    {
        (Equations, this.factor, Ratio, this.cancellation) = (equations, factor, ratio, cancellation);
        cancellation.ThrowIfCancellationRequested();
        cholesky = factor.Project(equations.Matrix, spare: null, cancellation);
        TensorPrimitives.Multiply(cholesky.Rows, ratio, cholesky.Rows);
        for (var i = 0; i < cholesky.Size; i++)
        {
            cholesky[i, i]++;
        }

        if (!cholesky.TryFactor(cancellation))
        {
            throw Refusals.PenaltyTooWeak();
        }

        Impulse = Refined(equations.Right);
        var unexplained = equations.Unexplained(TensorPrimitives.Dot<double>(equations.Right, Impulse));
        NoiseVariance = unexplained / equations.Freedom;
        Deviance = equations.Freedom * Math.Log(unexplained) + Cholesky.LogDeterminant(cholesky.Rows, cholesky.Size);
    }

    public NormalEquations Equations { get; }

    public double Ratio { get; }

    public double[] Impulse { get; }

    /// <summary>The most likely one, if the noise is white.</summary>
    public double NoiseVariance { get; }

    /// <summary>
    /// Minus twice the log marginal likelihood, less its constant, with the noise variance profiled out.
    /// </summary>
    public double Deviance { get; }

    /// <summary>S: the posterior covariance of g for white noise of variance 1.</summary>
    public SquareMatrix Spread => field ??= Invert();

    /// <summary>The trace of the hat matrix, which is that of I - M⁻¹.</summary>
    public double EffectiveParameters => cholesky.Size - TensorPrimitives.SumOfSquares<double>(InverseFactor.Rows);

    private SquareMatrix InverseFactor => field ??= cholesky.InverseOfLower(cancellation);

    /// <summary>S times a vector.</summary>
    public double[] Solve(double[] right) => Colour(Whiten(right));

    /// <summary>One round of iterative refinement wins back the digits that a weak penalty costs.</summary>
    private double[] Refined(double[] right)
    {
        var white = Whiten(right);
        var gradient = Equations.Matrix.Times(Colour(white));
        TensorPrimitives.Subtract(right, gradient, gradient);
        var correction = gradient.AsSpan(0, factor.Lags);
        factor.MultiplyTransposed(correction);
        TensorPrimitives.Subtract(correction, white, correction);
        Cholesky.Solve(cholesky.Rows, correction);
        TensorPrimitives.Add(white, correction, white);
        return Colour(white);
    }

    private double[] Whiten(double[] right)
    {
        var white = right[..factor.Lags];
        factor.MultiplyTransposed(white);
        Cholesky.Solve(cholesky.Rows, white);
        return white;
    }

    private double[] Colour(double[] white)
    {
        var impulse = new double[Equations.Order];
        TensorPrimitives.Multiply(white, Ratio, impulse);
        factor.Multiply(impulse.AsSpan(0, factor.Lags));
        return impulse;
    }

    private SquareMatrix Invert()
    {
        var root = InverseFactor.Corner(cholesky.Size);
        root.Transpose();
        factor.Multiply(root.Rows);
        var corner = root.TimesTransposed(root, symmetric: true, cancellation);
        var spread = corner.Size == Equations.Order ? corner : new SquareMatrix(Equations.Order);
        for (var row = 0; row < corner.Size; row++)
        {
            TensorPrimitives.Multiply(corner.Row(row), Ratio, spread.Row(row)[..corner.Size]);
        }

        return spread;
    }
}
