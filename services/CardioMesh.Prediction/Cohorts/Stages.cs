using CardioMesh.Core;
using CardioMesh.Prediction.Features;

namespace CardioMesh.Prediction.Cohorts;

/// <summary>Finds where VO2 has had time to settle.</summary>
internal static class Stages
{
    public const double AveragedSeconds = 60;

    /// <summary>Three minutes, less the time that a belt takes to change speed.</summary>
    private const double ShortestSeconds = 170;

    /// <summary>
    /// The last minute of each stage of constant work rate. Where no channel tells the work rate, every minute.
    /// </summary>
    public static Range[] LastMinutes(string[] channels, Table table, double rate)
    {
        var minute = (int)(AveragedSeconds * rate);
        if (!channels.Any(WorkSteps.IsWorkRate))
        {
            return
            [
                .. table.Segments().SelectMany(segment => Enumerable
                    .Range(0, segment.GetOffsetAndLength(table.Count).Length / minute)
                    .Select(count => segment.Start.Value + count * minute)
                    .Select(start => start..(start + minute))),
            ];
        }

        var steps = new WorkSteps(channels, table, rate, new double[WorkSteps.Size(channels)]);
        int[] edges = [.. Enumerable.Range(0, table.Count).Where(steps.Advance), table.Count];
        return
        [
            .. edges.Zip(edges.Skip(1), (start, end) => (Length: end - start, End: end))
                .Where(stage => stage.Length >= ShortestSeconds * rate)
                .Select(stage => (stage.End - minute)..stage.End),
        ];
    }

    public static RefusalException None() =>
        RefusalException.BadData(
            "NO_STEADY_STAGE",
            "No work rate is held for three minutes with VO2 measured at its end. "
            + "Use another `model`, or raise `max_gap` if the samples are sparse.");
}
