using CardioMesh.Core;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction;

/// <summary>The most that predicting or training holds at once. The bytes are measured peaks, rounded up.</summary>
internal static class PredictionMemory
{
    private const int BytesPerSample = 32, BytesPerPendingRow = 80;
    private const int BytesPerPredictedRow = 320, BytesPerValidatedRow = 340, BytesPerFeatureOfRow = 32;
    private const int BytesPerExample = 200, BytesPerValueOfExample = 16;
    private const int FixedBytes = 4 << 20, FixedBytesOfTrees = 24 << 20;

    /// <summary>A steady model scores one value a stage, so its rows are only a grid.</summary>
    private const int BytesPerFeatureOfSteadyRow = 20;

    /// <param name="state">With the samples added, and before their rows are taken.</param>
    public static void CheckPrediction(FeatureSet set, Vo2State state, Limits limits) => limits.CheckAnalysisBytes(
        FixedBytes + OfPending(state)
        + MostRows(set, state) * (BytesPerPredictedRow + BytesOfFeatures(set)),
        "send a shorter record, or send it in steps");

    /// <param name="subjects">For each of a subject's recordings, its size.</param>
    public static void CheckTraining(
        IReadOnlyList<RecordingSize[]> subjects, FeatureSet set, Vo2TrainingOptions options, Limits limits)
    {
        var (width, stride) = ((double)Design.Of(set).Width, ModelKind.Stride(options.Model));
        var recordings = subjects.SelectMany(own => own).ToList();
        var examples = subjects.Sum(own => Math.Min(own.Sum(size => size.Rows) / stride, CohortSubject.MaxExamples));
        var perRow = options.Model is ModelKind.Steady
            ? BytesPerFeatureOfSteadyRow * (set.Features.Count + 1)
            : BytesPerValidatedRow + BytesOfFeatures(set);
        var perExample = BytesPerExample + BytesPerValueOfExample * (width + options.Neurons.DefaultIfEmpty().Max());

        // Each subject has a matrix of moments, and a place in the lists of each fold.
        var perSubject = sizeof(double) * ((options.Model is ModelKind.Dynamic ? width * width : 0) + options.Folds);
        limits.CheckAnalysisBytes(
            (options.Model is ModelKind.Dynamic or ModelKind.Forest ? FixedBytesOfTrees : FixedBytes)
            + recordings.Sum(size => BytesPerSample * size.Samples + perRow * size.Rows)
            + recordings.Max(size => size.PendingBytes)
            + perExample * examples
            + perSubject * subjects.Count,
            "give fewer or shorter recordings, or fewer `features`, or lower `max_gap`");
    }

    public static RecordingSize SizeOf(SignalSet? signals, FeatureSet set, Limits limits)
    {
        var state = CarryOver.Fresh();
        var inputs = set.Feed(new Sampler(set.Filter, state, limits), signals, []);
        return new(MostRows(set, state), inputs.Sum(series => (double)series.Count), OfPending(state));
    }

    /// <summary>A row needs every channel, and each sample stands until the next or for the longest gap.</summary>
    private static double MostRows(FeatureSet set, Vo2State state)
    {
        var standsFor = Math.Floor(set.Filter.MaxGap * set.Filter.Rate) + 1;
        return set.Channels.Min(name => state.Pending(name)?.Rows is { } rows
            ? standsFor + rows.Zip(rows.Skip(1), (row, next) => Math.Clamp(next - row, 0, standsFor)).Sum()
            : 0);
    }

    private static int BytesOfFeatures(FeatureSet set) =>
        (BytesPerFeatureOfRow + sizeof(double) * set.Filter.BackwardTimeConstants.Count) * set.Features.Count;

    private static double OfPending(Vo2State state) =>
        BytesPerPendingRow * state.Channels.Sum(channel => (double)channel.Rows.Count);

    /// <param name="PendingBytes">What its samples take while they are put on the rows.</param>
    public readonly record struct RecordingSize(double Rows, double Samples, double PendingBytes);
}
