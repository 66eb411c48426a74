using System.Globalization;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats.Devices;

/// <summary>Garmin's Training Center XML, which most watches export. Positions are never read.</summary>
internal sealed class TcxFile(XmlInput xml, ReadOptions options)
{
    private static readonly OrderedDictionary<string, ColumnLabel> Fields = new()
    {
        ["HeartRateBpm"] = new("Heart rate", "bpm"),
        ["Watts"] = new("Power", "W"),
        ["Speed"] = new("Speed", "m/s"),
        ["Cadence"] = new("Cadence", "rpm"),
        ["RunCadence"] = new("Run cadence", "strides/min"),
        ["DistanceMeters"] = new("Distance", "m"),
        ["AltitudeMeters"] = new("Altitude", "m"),
    };

    private readonly RawRecording recording = new("tcx", "Training Center XML");
    private readonly SampleBuffer[] columns = [.. Fields.Select(_ => new SampleBuffer())];
    private readonly SampleBuffer times = new();
    private readonly List<DateTimeOffset> laps = [];
    private readonly RowTally faults = new("line");
    private DateTimeOffset? start;

    public static bool Recognises(TextFile text) =>
        XmlInput.IsMarkup(text) && text.Head.Contains("TrainingCenterDatabase");

    public static RawRecording Read(TextFile text, ReadOptions options) =>
        XmlInput.Read(text, xml => new TcxFile(xml, options).Read());

    private static DateTimeOffset? TimeOf(string? text) =>
        text is not null && text.Contains('T')
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : null;

    private RawRecording Read()
    {
        while (xml.NextInside(-1))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (xml.Name == "Trackpoint")
            {
                ReadPoint();
            }
            else if (xml.Name == "Lap" && TimeOf(xml.Attribute("StartTime")) is { } lap)
            {
                laps.Add(lap);
            }
        }

        var first = start
            ?? throw Unreadable.NoData("The TCX file has no track points with a time. Export an activity.");
        var axis = new TimeAxis(times);
        axis.Check(times.Length, row => $"Track point {row + 1}", recording.Warnings);
        (recording.StartClock, recording.UnixStart) = (first.TimeOfDay.TotalSeconds, first.ToUnixTimeSeconds());
        recording.Columns.AddRange(columns
            .Select((values, index) => new RawColumn(Fields.GetAt(index).Value, index + 1, values, axis))
            .Where(column => column.Values.Length > 0));
        for (var lap = 0; lap < laps.Count && laps.Count > 1; lap++)
        {
            recording.Mark((laps[lap] - first).TotalSeconds, $"Lap {lap + 1}");
        }

        if (faults.Count > 0)
        {
            recording.Warnings.Note(
                "UNREADABLE_VALUES",
                $"A time or a value cannot be read in {faults}, and is left out.");
        }

        return recording;
    }

    private void ReadPoint()
    {
        var (depth, line) = (xml.Depth, xml.LineNumber);
        DateTimeOffset? time = null;
        Span<double> values = stackalloc double[columns.Length];
        values.Fill(double.NaN);
        while (xml.NextInside(depth))
        {
            if (xml.Name == "Time")
            {
                time = TimeOf(xml.ReadText());
            }
            else if (Fields.IndexOf(xml.Name) is >= 0 and var field
                && !NumberText.TryParse(xml.ReadText().AsSpan().Trim(), out values[field], out _))
            {
                values[field] = double.NaN;
                faults.Add(xml.LineNumber);
            }
        }

        if (time is null)
        {
            faults.Add(line);
            return;
        }

        for (var field = 0; field < values.Length; field++)
        {
            if (!double.IsNaN(values[field]))
            {
                columns[field][times.Length] = values[field];
            }
        }

        start ??= time;
        times.Add((time - start).Value.TotalSeconds);
    }
}
