using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>Joins the records that a WFDB header lists as its segments.</summary>
internal static class WfdbSegments
{
    /// <summary>A signal may be missing from some segments, or have another gain in each.</summary>
    public static RawRecording Join(WfdbHeader header, InputFile given, ReadOptions options)
    {
        var frames = header.Segments.Sum(segment => (double)segment.Frames);
        Unreadable.CheckSize("The record spans", 2 * frames * header.SignalCount, options.Limits);
        var whole = new RawRecording("wfdb", $"WFDB record in {header.Segments.Length:N0} segments")
        {
            StartClock = header.StartClock,
        };
        var (first, samples) = (0L, 0.0);
        foreach (var (name, length) in header.Segments)
        {
            // A segment of no length only lists the signals.
            if (name is not "~" && length > 0)
            {
                var part = WfdbRecord.Read(SegmentNamed(name, length, header, given, options), given, options);
                samples += part.Columns.Sum(column => (double)column.Values.Length);
                Unreadable.CheckSize("The record has", samples, options.Limits);
                whole.Warnings.AddRange(part.Warnings);
                Append(part, whole, first, header.Rate, options);
            }

            first += length;
        }

        return whole;
    }

    private static WfdbHeader SegmentNamed(
        string name, long length, WfdbHeader whole, InputFile given, ReadOptions options)
    {
        var path = given.Neighbour($"{name}.hea")
            ?? throw Unreadable.NoData($"The WFDB segment {name}.hea is missing. Put it beside the header.");
        return WfdbHeader.At(path, options) is { Segments: [] } segment
            && segment.Rate == whole.Rate && (segment.Frames == length || segment.Frames == 0)
                ? segment with { Frames = length }
                : throw Unreadable.Damaged("WFDB record", $"segment {name} has another rate or length than is listed");
    }

    private static void Append(RawRecording part, RawRecording whole, long firstFrame, double rate, ReadOptions options)
    {
        var taken = new HashSet<int>();
        foreach (var (label, _, values, times) in part.Columns)
        {
            if (whole.Columns.Find(Continues) is not { } column)
            {
                whole.Add(label, new SampleBuffer(), times);
                options.Limits.CheckChannels(whole.Columns.Count);
                column = whole.Columns[^1];
            }

            taken.Add(column.Number);
            var start = firstFrame * Math.Round(times.Regular!.Rate / rate);
            Unreadable.CheckSize("The record spans", start + values.Length, options.Limits);
            for (var row = 0; row < values.Length; row++)
            {
                column.Values[(int)start + row] = values[row];
            }

            bool Continues(RawColumn earlier) => earlier.Label == label && !taken.Contains(earlier.Number)
                && earlier.Times.Regular!.Rate == times.Regular!.Rate;
        }
    }
}
