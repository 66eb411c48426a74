using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Evenly sampled rows whose times are cut to the whole second or minute, so that many share each.</summary>
internal static class CoarseStamps
{
    /// <returns>The rows spread evenly over each stamp's span. Null where the table is not of this kind.</returns>
    public static TimeAxis? Spread(Table table, SampleBuffer seconds, bool isGrowing, Notices warnings)
    {
        // Text that changes from row to row says that the rows of one time are different quantities.
        if ((seconds[0] != seconds[1] && seconds[1] != seconds[2])
            || table.Columns.Any(column => !column.IsChannel && column.Labels.Count >= Math.Min(table.Rows / 2, 1000))
            || RunsIn(seconds, table.Rows) is not { Count: > 2 } runs)
        {
            return null;
        }

        var inner = runs[1..^1];
        var usual = inner.Select(run => run.Count).Order().ElementAt(inner.Count / 2);
        var steps = runs.Zip(runs.Skip(1), (run, next) => next.Stamp - run.Stamp).ToList();
        var tick = steps.Order().ElementAt(steps.Count / 2);
        if (usual < 2 || tick is not (1 or 60)
            || inner.Count(run => Math.Abs(run.Count - usual) <= Math.Max(1, usual / 10)) < 0.8 * inner.Count)
        {
            return null;
        }

        warnings.Note(
            "TIMES_SPREAD",
            $"The times are in whole {(tick == 1 ? "seconds" : "minutes")}, with about {usual} rows to each. "
            + "Those rows are spread evenly.");
        table.KeepRows(table.Rows - (isGrowing ? runs[^1].Count : 0));
        return AxisOf(runs, tick);
    }

    private static TimeAxis AxisOf(List<(double Stamp, int Count)> runs, double tick)
    {
        // The first and the last stamp have only a part of their rows, at their neighbour's rate.
        var slotsOfFirst = Math.Max(runs[0].Count, runs[1].Count);
        var slotsOfLast = Math.Max(runs[^1].Count, runs[^2].Count);
        var start = runs[0].Stamp + tick * (slotsOfFirst - runs[0].Count) / slotsOfFirst;
        if (slotsOfFirst == slotsOfLast && runs[1..^1].TrueForAll(run => run.Count == slotsOfFirst)
            && runs.Index().All(run => run.Item.Stamp == runs[0].Stamp + run.Index * tick))
        {
            return new(start, slotsOfFirst / tick);
        }

        var times = new SampleBuffer();
        foreach (var (index, (stamp, count)) in runs.Index())
        {
            var slots = index == 0 ? slotsOfFirst : index == runs.Count - 1 ? slotsOfLast : count;
            for (var row = 0; row < count; row++)
            {
                times.Add((index == 0 ? start : stamp) + tick * row / slots);
            }
        }

        return new(times);
    }

    /// <summary>Null where a time is not a whole number of seconds.</summary>
    private static List<(double Stamp, int Count)>? RunsIn(SampleBuffer seconds, int rows)
    {
        var runs = new List<(double Stamp, int Count)>();
        for (var (first, row) = (0, 1); row <= rows; row++)
        {
            if (row == rows || seconds[row] != seconds[first])
            {
                if (seconds[first] % 1 != 0)
                {
                    return null;
                }

                runs.Add((seconds[first], row - first));
                first = row;
            }
        }

        return runs;
    }
}
