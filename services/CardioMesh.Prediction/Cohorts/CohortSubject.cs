using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Cohorts;

/// <summary>One subject's recordings, prepared once for all folds. Nothing in it depends on another subject.</summary>
internal sealed class CohortSubject
{
    /// <summary>Bounds a fit's time and memory, and the weight of one long recording.</summary>
    public const int MaxExamples = 2000;

    public CohortSubject(string name, Vo2Recording[] sources, Observed[] recordings, Design design, int stride)
    {
        (Name, Sources, Recordings) = (name, sources, recordings);
        var count = recordings.Sum(recording => recording.Scored.Length);
        stride = Math.Max(stride, (count + MaxExamples - 1) / MaxExamples);
        var picked = recordings
            .SelectMany(recording => design.Rows(recording.Features, CarryOver.Fresh()).Zip(recording.Measured))
            .Where(example => !double.IsNaN(example.Second))
            .Where((_, index) => index % stride == 0)
            .Select(example => (Row: example.First.ToArray(), Target: example.Second))
            .ToArray();
        Examples = new(
            Array.ConvertAll(picked, example => example.Row),
            Array.ConvertAll(picked, example => example.Target),
            count * recordings[0].SecondsPerRow);
    }

    public string Name { get; }

    public Vo2Recording[] Sources { get; }

    public Observed[] Recordings { get; }

    public Examples Examples { get; }

    /// <summary>Joins the values of each recording's rows that have a measurement.</summary>
    public double[] Scored(IEnumerable<double[]> byRecording) =>
        [.. Recordings.Zip(byRecording).SelectMany(each => each.First.AtScored(each.Second))];
}
