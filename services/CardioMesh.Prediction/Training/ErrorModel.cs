using CardioMesh.V1;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Prediction.Training;

/// <summary>One training subject's VO2, as measured and as a model that had not seen the subject predicts it.</summary>
internal sealed record HeldOut(double[] Predicted, double[] Measured, double Seconds)
{
    public int Count => Measured.Length;

    public double Rmse => Math.Sqrt(Distance.MSE(Predicted, Measured));
}

/// <summary>What errors on held-out subjects say of the next subject's.</summary>
internal static class ErrorModel
{
    private const double Level = 0.95;
    private const double LeastScale = 1e-6;
    private const int Blocks = 4;
    private const double ShortestHalfWeight = 30;
    private const double LongestHalfWeight = 7200;

    /// <summary>Conformal limits on errors whose size may grow in a straight line with the prediction.</summary>
    public static Vo2ErrorModel Fit(IReadOnlyList<HeldOut> subjects)
    {
        double[] predicted = [.. subjects.SelectMany(subject => subject.Predicted)];
        double[] errors = [.. subjects.SelectMany(subject => subject.Measured).Zip(predicted, (y, p) => y - p)];
        var sizes = Array.ConvertAll(errors, Math.Abs);
        var (meanSize, meanPredicted) = (sizes.Mean() + LeastScale, predicted.Mean() + LeastScale);
        var fitted = MathNet.Numerics.Fit.Line(predicted, sizes).B;
        var slope = double.IsFinite(fitted) ? Math.Clamp(fitted, 0, 0.9 * meanSize / meanPredicted) : 0;
        var floor = meanSize - slope * meanPredicted;

        double[] scaled = [.. errors.Zip(predicted, (error, p) => error / (floor + slope * p)).Order()];
        var beyond = Math.Max((int)((scaled.Length + 1) * (1 - Level) / 2), 1);
        return new Vo2ErrorModel
        {
            Floor = floor,
            Slope = slope,
            Reach = new() { Low = Math.Min(scaled[beyond - 1], 0), High = Math.Max(scaled[^beyond], 0) },
            HalfWeightTime = HalfWeightTime(subjects),
        };
    }

    public static double Low(this Vo2ErrorModel errors, double predicted) =>
        Math.Max(predicted + errors.Reach.Low * (errors.Floor + errors.Slope * predicted), 0);

    public static double High(this Vo2ErrorModel errors, double predicted) =>
        predicted + errors.Reach.High * (errors.Floor + errors.Slope * predicted);

    /// <summary>
    /// Splits the relative error into its variance between subjects and that between quarters of one's data. The
    /// subject's share of an error seen over T seconds is then T / (T + this time).
    /// </summary>
    private static double HalfWeightTime(IReadOnlyList<HeldOut> subjects)
    {
        var ratios = subjects.Where(each => each.Count >= Blocks).Select(BlockRatios).ToList();
        var withinSubject = ratios.Select(own => own.Variance()).Mean();
        var betweenSubjects = ratios.Select(own => own.Mean()).Variance() - withinSubject / Blocks;
        var seconds = subjects.Average(subject => subject.Seconds) / Blocks * withinSubject / betweenSubjects;
        return betweenSubjects > 0 ? Math.Clamp(seconds, ShortestHalfWeight, LongestHalfWeight) : LongestHalfWeight;
    }

    private static double[] BlockRatios(HeldOut subject) =>
    [
        .. Enumerable.Range(0, Blocks)
            .Select(block => (block * subject.Count / Blocks)..((block + 1) * subject.Count / Blocks))
            .Select(block => subject.Measured[block].Sum() / (subject.Predicted[block].Sum() + LeastScale)),
    ];
}
