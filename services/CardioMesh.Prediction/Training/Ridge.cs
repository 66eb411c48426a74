using System.Buffers;
using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>Ridge regression on standardised columns, in which every subject counts the same.</summary>
internal sealed class Ridge
{
    /// <summary>A column whose variance is a smaller share of its mean square is constant but for rounding.</summary>
    private const double LeastVariance = 1e-10;

    private readonly double[][] covariances;
    private readonly double[] means;
    private readonly double[] scales;

    /// <param name="withinSubjects">Whether to learn only from how each subject varies about their own means.</param>
    public Ridge(IReadOnlyList<Examples> subjects, bool withinSubjects = false)
    {
        covariances = Array.ConvertAll(subjects[0].Moments, row => new double[row.Length]);
        foreach (var (sum, own) in subjects.SelectMany(subject => covariances.Zip(subject.Moments)))
        {
            TensorPrimitives.MultiplyAdd(own, 1.0 / subjects.Count, sum, sum);
        }

        means = [.. covariances[^2]];
        double[] meanSquares = [.. covariances[..^2].Select((row, i) => row[i])];
        double[][] centres = withinSubjects ? [.. subjects.Select(subject => subject.Moments[^2])] : [means];
        foreach (var centre in centres)
        {
            foreach (var (row, mean) in covariances.Zip(centre))
            {
                TensorPrimitives.MultiplyAdd(centre, -mean / centres.Length, row, row);
            }
        }

        scales = [.. meanSquares.Select((square, i) =>
            covariances[i][i] > LeastVariance * square ? 1 / Math.Sqrt(covariances[i][i]) : 0)];
    }

    /// <param name="penalty">On the squared standardised weights, beside the mean squared error.</param>
    /// <param name="columns">Those to use. The others get no weight.</param>
    public Vo2Linear Solve(double penalty, int[] columns)
    {
        var width = columns.Length;
        var (system, solution) = (ArrayPool<double>.Shared.Rent(width * width), new double[width]);
        for (var i = 0; i < width; i++)
        {
            var (row, scale) = (covariances[columns[i]], scales[columns[i]]);
            for (var j = 0; j <= i; j++)
            {
                system[i * width + j] = row[columns[j]] * scale * scales[columns[j]] + (i == j ? penalty : 0);
            }

            solution[i] = row[^1] * scale;
        }

        var factor = system.AsSpan(..(width * width));
        Cholesky.Solve(Cholesky.TryFactor(factor, width) ? factor : throw TrainedModel.Absurd(), solution);
        ArrayPool<double>.Shared.Return(system);
        var weights = new double[scales.Length];
        foreach (var (column, weight) in columns.Zip(solution))
        {
            weights[column] = weight * scales[column];
        }

        return new()
        {
            Intercept = means[^1] - TensorPrimitives.Dot<double>(weights, means.AsSpan(..^2)),
            Weights = { weights },
        };
    }

    public static double Rmse(Vo2Linear linear, Examples subject)
    {
        double[] error = [.. linear.Weights, linear.Intercept, -1];
        var meanSquare = subject.Moments
            .Zip(error, (row, weight) => weight * TensorPrimitives.Dot<double>(row, error))
            .Sum();
        return Math.Sqrt(Math.Max(meanSquare, 0));
    }
}
