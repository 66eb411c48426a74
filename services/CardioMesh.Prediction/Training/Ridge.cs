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

    private readonly double[][] moments;
    private readonly double[] means;
    private readonly double[] scales;

    public Ridge(IReadOnlyList<Examples> subjects)
    {
        moments = Array.ConvertAll(subjects[0].Moments, row => new double[row.Length]);
        foreach (var (sum, own) in subjects.SelectMany(subject => moments.Zip(subject.Moments)))
        {
            TensorPrimitives.MultiplyAdd(own, 1.0 / subjects.Count, sum, sum);
        }

        means = moments[^2];
        scales = [.. means[..^2].Select((mean, i) => Scale(moments[i][i], mean))];
    }

    /// <param name="penalty">On the squared standardised weights, beside the mean squared error.</param>
    /// <param name="width">The leading columns to use. The others get no weight.</param>
    public Vo2Linear Solve(double penalty, int width)
    {
        var (system, weights) = (new double[width * width], new double[scales.Length]);
        for (var i = 0; i < width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                system[i * width + j] = Covariance(i, j) * scales[i] * scales[j] + (i == j ? penalty : 0);
            }

            weights[i] = Covariance(i, means.Length - 1) * scales[i];
        }

        Cholesky.Solve(
            Cholesky.TryFactor(system, width) ? system : throw TrainedModel.Absurd(), weights.AsSpan(..width));
        TensorPrimitives.Multiply(weights, scales, weights);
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

    private static double Scale(double meanSquare, double mean) =>
        meanSquare - mean * mean is var variance && variance > LeastVariance * meanSquare ? 1 / Math.Sqrt(variance) : 0;

    private double Covariance(int i, int j) => moments[i][j] - means[i] * means[j];
}
