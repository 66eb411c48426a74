using System.Numerics.Tensors;
using CardioMesh.Prediction.Models;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// What one subject gives to training: rows of columns in order of time, and the VO2 measured at each.
/// </summary>
/// <param name="seconds">The measured time that the rows stand for.</param>
internal sealed class Examples(double[][] rows, double[] targets, double seconds)
{
    public double[][] Rows => rows;

    /// <summary>In mL/kg/min.</summary>
    public double[] Targets => targets;

    public double Seconds => seconds;

    /// <summary>The rows of each recording. Default: they are all of one.</summary>
    public IReadOnlyList<Range> Recordings { get; init; } = [Range.All];

    /// <summary>Whether the rows were filtered both ways, so that a model may use all of a recording at once.</summary>
    public bool IsTwoSided { get; init; }

    /// <summary>The targets through the features' own low-pass, where a learner fits those.</summary>
    public double[]? LowPassedTargets { get; init; }

    /// <summary>The mean products of the columns, then 1, then the target. A linear fit needs nothing else.</summary>
    public double[][] Moments => field ??= MeanProducts();

    /// <summary>A value may be below zero.</summary>
    public double[] PredictedBy(Regression regression) =>
    [
        .. Recordings.Select(range => rows[range])
            .SelectMany(own => regression.Along(own, own.Length, seconds / rows.Length, IsTwoSided, new double[2])),
    ];

    private double[][] MeanProducts()
    {
        double[][] columns = [.. Columns(rows), Array.ConvertAll(targets, _ => 1.0), targets];
        var moments = Array.ConvertAll(columns, _ => new double[columns.Length]);
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                moments[i][j] = moments[j][i] = TensorPrimitives.Dot<double>(columns[i], columns[j]) / targets.Length;
            }
        }

        return moments;
    }

    public static IEnumerable<double[]> Columns(double[][] rows) =>
        Enumerable.Range(0, rows[0].Length).Select(column => Array.ConvertAll(rows, row => row[column]));
}
