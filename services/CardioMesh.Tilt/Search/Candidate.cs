using System.Numerics.Tensors;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>A shape, fitted once without each fold.</summary>
/// <param name="Refit">Fits it on the whole window.</param>
internal sealed record FoldFits(Shape Shape, Rows[] Folds, TransferFunction[] Models, Func<TransferFunction> Refit);

/// <summary>A shape with its cross-validated scores.</summary>
/// <param name="Rmse">The mean over the folds. Infinite if a simulation blew up.</param>
/// <param name="MedianR2">
/// Each fold's is measured against the training mean: against its own, a level fold would reject even the true model.
/// </param>
internal sealed record Candidate(Shape Shape, double Rmse, double MedianR2, Func<TransferFunction> Refit)
{
    /// <summary>A higher order must be over 5% better for each order.</summary>
    public double Penalised => Rmse / Math.Pow(0.95, Shape.Order);

    /// <summary>Scores each model's free run on the fold that it did not see.</summary>
    /// <param name="block">Errors are first averaged over about this many samples.</param>
    public static Candidate Score(FoldFits fits, double[] input, double[] output, int block, Span<double> scratch)
    {
        Span<double> errors = stackalloc double[Rows.FoldCount], scores = stackalloc double[Rows.FoldCount];
        var total = TensorPrimitives.Sum<double>(output.AsSpan(fits.Folds[0].First));
        foreach (var (fold, rows) in fits.Folds.Index())
        {
            ReadOnlySpan<double> held = output.AsSpan(rows.HeldFrom..rows.HeldTo);
            var residuals = scratch[rows.HeldFrom..rows.HeldTo];
            fits.Models[fold].Simulate(input, scratch[..rows.HeldTo]);
            TensorPrimitives.Subtract(held, residuals, residuals);
            var squared = MeanSquare(residuals, block);
            TensorPrimitives.Subtract(held, (total - TensorPrimitives.Sum(held)) / rows.Count, residuals);
            errors[fold] = double.IsNaN(squared) ? double.PositiveInfinity : Math.Sqrt(squared);
            scores[fold] = 1 - squared / MeanSquare(residuals, block) is var r2 and > double.MinValue
                ? r2
                : double.MinValue;
        }

        scores.Sort();
        var median = scores[Rows.FoldCount / 2 - 1] / 2 + scores[Rows.FoldCount / 2] / 2;
        return new Candidate(fits.Shape, TensorPrimitives.Average<double>(errors), median, fits.Refit);
    }

    public static double MeanSquare(ReadOnlySpan<double> values, int block)
    {
        var means = block == 1 ? values : Sampling.BlockMeans(values, Math.Max(1, (values.Length + block / 2) / block));
        return TensorPrimitives.SumOfSquares(means) / means.Length;
    }
}
