using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats.Devices;

/// <summary>The intervals between beats with no times beside them. Each stands at its end.</summary>
internal static class IntervalList
{
    private const int FewestBare = 5;

    private static readonly HashSet<string> Flags = Spelling.Set("offline blocker flag flagged artifact artefact");

    /// <summary>Null where the text is something else.</summary>
    public static RawRecording? In(TextFile text, ReadOptions options)
    {
        var head = Lines(new StringReader(text.Head)).Take(200).ToList();
        if (options.TimeMap is not null || options.Rate is not null || head is [] || text.IsBinary)
        {
            return null;
        }

        var isBare = NumberText.TryParse(head[0], out _, out _);
        char[] separator = isBare ? [] : [.. "\t;,".Where(head[0].Contains).Take(1)];
        var labels = Array.ConvertAll(isBare ? ["RR"] : Cells(head[0], separator), cell => ColumnLabel.Parse(cell));
        var column = IntervalColumn(labels);
        var sample = head.Skip(isBare ? 0 : 1).Select(line => NumberAt(line, separator, column)).ToList();
        return column >= 0 && LookLikeIntervals(sample, labels[column], isBare)
            ? Read(text, labels, separator, column, isBare)
            : null;
    }

    private static int IntervalColumn(ColumnLabel[] labels)
    {
        // Polar Flow writes "duration,offline".
        var isPolar = labels is [{ Key: "duration" }, { Key: "offline" }];
        return isPolar ? 0
            : labels.Any(label => ColumnRoles.TimeRank(label) is not null || ColumnRoles.MentionsTime(label)) ? -1
            : Array.FindIndex(labels, label => Synonyms.SureCandidates(label.Key).Contains("rr"));
    }

    /// <summary>A bare list that only rises holds times, not intervals.</summary>
    private static bool LookLikeIntervals(List<double> sample, ColumnLabel label, bool isBare)
    {
        var numbers = sample.FindAll(double.IsFinite);
        var scale = label.Unit is "" ? ScaleOf(numbers) : Units.Factor(label.Unit, "rr") ?? double.NaN;
        var rises = numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second > pair.First);
        return numbers.Count >= (isBare ? Math.Max(FewestBare, sample.Count - 2) : 1)
            && numbers.Count(number => Magnitudes.IsPlausible("rr", number * scale)) >= 0.8 * numbers.Count
            && !(isBare && rises == numbers.Count - 1);
    }

    private static double ScaleOf(List<double> numbers) =>
        2 * numbers.Count(number => number < 10) > numbers.Count ? 1000 : 1;

    private static RawRecording Read(TextFile text, ColumnLabel[] labels, char[] separator, int column, bool isBare)
    {
        var flag = Array.FindIndex(labels, label => Flags.Contains(label.Key));
        var (intervals, flags, faults) = (new SampleBuffer(), new SampleBuffer(), new RowTally("interval"));
        using var reader = text.OpenReader();
        foreach (var line in Lines(reader).Skip(isBare ? 0 : 1))
        {
            if (NumberAt(line, separator, column) is var interval && !(interval >= 0))
            {
                faults.Add(intervals.Length + 1);
                continue;
            }

            intervals.Add(interval);
            var word = flag < 0 ? "" : Spelling.Key(Cells(line, separator).ElementAtOrDefault(flag) ?? "");
            flags.Add(word is "" or "0" or "false" or "no" ? 0 : 1);
        }

        var unit = labels[column].Unit is not "" ? labels[column].Unit : intervals.Typical() < 10 ? "s" : "ms";
        var (times, elapsed, scale) = (new SampleBuffer(), 0.0, Units.Factor(unit, "rr")!.Value / 1000);
        for (var beat = 0; beat < intervals.Length; beat++)
        {
            times.Add(Math.Round((elapsed += intervals[beat]) * scale, 6));
        }

        var recording = new RawRecording("intervals", $"{text.EncodingName} text, an interval to a line")
        {
            Device = new() { BeatFlags = { "flag" } },
        };
        var axis = new TimeAxis(times);
        axis.Check(times.Length, beat => $"Beat {beat + 1}", recording.Warnings);
        recording.Add(new("RR", unit), intervals, axis);
        recording.Columns.AddRange(flag < 0 ? [] : [new(new("flag", ""), 2, flags, axis)]);
        recording.IgnoredColumns.AddRange(
            labels.Where((_, index) => index != column && index != flag).Select(label => label.Text));
        if (isBare)
        {
            recording.Warnings.Note(
                "CHANNEL_GUESSED",
                $"The file has only numbers, which are read as the intervals between beats in {unit}. "
                + "If they are something else, add --row-rate and --map.");
        }

        if (faults.Count > 0)
        {
            recording.Warnings.Check(
                "UNREADABLE_VALUES", $"A line cannot be read before {faults}, so later times may be too early.");
        }

        return recording;
    }

    private static IEnumerable<string> Lines(TextReader reader)
    {
        while (reader.ReadLine()?.Trim() is { } line)
        {
            if (line is [not '#', ..])
            {
                yield return line;
            }
        }
    }

    private static string[] Cells(string line, char[] separator) =>
        Array.ConvertAll(separator is [] ? [line] : line.Split(separator), cell => cell.Trim(' ', '"'));

    private static double NumberAt(string line, char[] separator, int column) =>
        NumberText.TryParse(Cells(line, separator).ElementAtOrDefault(column), out var number, out _)
            ? number
            : double.NaN;
}
