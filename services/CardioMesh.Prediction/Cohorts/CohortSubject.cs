using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Cohorts;

/// <summary>One subject's recordings, prepared once for all folds. Nothing in it depends on another subject.</summary>
internal sealed class CohortSubject
{
    /// <summary>Bounds a fit's time and memory, and the weight of one long recording.</summary>
    public const int MaxExamples = 2000;

    public CohortSubject(
        string name, Vo2Recording[] sources, Observed[] recordings, FeatureSet features, Vo2TrainingOptions options)
    {
        (Name, Sources, Recordings) = (name, sources, recordings);
        var (design, count) = (Design.Of(features), recordings.Sum(recording => recording.Scored.Length));
        var stride = Math.Max(ModelKind.Stride(options.Model), (count + MaxExamples - 1) / MaxExamples);
        var picked = recordings
            .SelectMany((recording, index) => design.Rows(recording.Features, CarryOver.Fresh())
                .Zip(recording.Measured, (row, target) => (Row: row, Target: target, Recording: index)))
            .Where(example => !double.IsNaN(example.Target))
            .Where((_, index) => index % stride == 0)
            .Select(example => example with { Row = [.. example.Row] })
            .ToArray();
        var places = Enumerable.Range(0, picked.Length).GroupBy(index => picked[index].Recording);
        var lowPassed = recordings.SelectMany(recording => LowPassedVo2(recording, features.Filter));
        var targets = Array.ConvertAll(picked, example => example.Target);
        Examples = new(Array.ConvertAll(picked, example => example.Row), targets, count * recordings[0].SecondsPerRow)
        {
            Recordings = [.. places.Select(own => own.First()..(own.Last() + 1))],
            IsTwoSided = features.Filter.ZeroPhase,
            LowPassedTargets =
                options.Preset is ModelKind.Thesis ? [.. lowPassed.Where((_, index) => index % stride == 0)] : null,
        };
    }

    public string Name { get; }

    public Vo2Recording[] Sources { get; }

    public Observed[] Recordings { get; }

    public Examples Examples { get; }

    /// <summary>Joins the values of each recording's rows that have a measurement.</summary>
    public double[] Scored(IEnumerable<double[]> byRecording) =>
        [.. Recordings.Zip(byRecording).SelectMany(each => each.First.AtScored(each.Second))];

    private static IEnumerable<double> LowPassedVo2(Observed recording, Vo2Filter filter)
    {
        var rows = Array.ConvertAll(recording.Scored, row => recording.Features.Rows[row]);
        return new LowPass(1, filter).Rows(new(rows, [recording.AtScored(recording.Measured)]), CarryOver.Fresh())
            .Select(row => row[0]);
    }
}
