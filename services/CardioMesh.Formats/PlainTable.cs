using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>
/// CardioMesh's own CSV: <c>time (s)</c>, a column for each channel, then markers and the subject's attributes where
/// there are any. An empty cell is a missing sample.
/// </summary>
public static class PlainTable
{
    internal const string TimeHeader = "time (s)";
    internal const string MarkerHeader = "marker";
    internal const char SourceMark = '@';

    /// <summary>The file appears whole or not at all.</summary>
    public static void Save(string path, SignalSet signals) =>
        AtomicFile.WriteText(path, writer => Write(writer, signals));

    /// <summary>Channels measured at one moment share a row, and each keeps the order of its samples.</summary>
    public static void Write(TextWriter writer, SignalSet signals) =>
        Write(writer, signals, [.. signals.Channels.Select(channel => new SampleCursor(channel))]);

    /// <param name="cursors">The samples of each of the channels, whose own are not read.</param>
    internal static void Write(TextWriter writer, SignalSet signals, SampleCursor[] cursors)
    {
        var table = new CsvTable(writer);
        var markers = new Queue<Marker>(signals.Markers.OrderBy(marker => marker.Time));
        var hasMarkers = markers.Count > 0;
        var attributes = Attributes(signals.Subject);
        table.Row([
            TimeHeader,
            .. signals.Channels.Select(channel => HeaderOf(channel, signals)),
            .. hasMarkers ? [MarkerHeader] : Array.Empty<string>(),
            .. attributes.Select(attribute => attribute.Header),
        ]);

        for (var isFirst = true; NextTime(cursors, markers) is { } time; isFirst = false)
        {
            table.Number(time);
            var segment = EarliestSegment(cursors);
            foreach (var cursor in cursors)
            {
                table.Number(cursor.TakeAt(segment, time));
            }

            if (hasMarkers)
            {
                table.Text(markers.TryPeek(out var next) && next.Time == time ? markers.Dequeue().Label : "");
            }

            table.Row(attributes.Count == 0 ? [] : attributes.Select(attribute => isFirst ? attribute.Value : null));
        }
    }

    private static string HeaderOf(Signal channel, SignalSet signals)
    {
        var isShared = channel.Source.Length > 0 && signals.Channels.Count(other => other.Name == channel.Name) > 1;
        var name = isShared ? $"{channel.Name}{SourceMark}{channel.Source}" : channel.Name;
        return channel.EffectiveUnit() is { Length: > 0 } unit ? $"{name} ({unit})" : name;
    }

    private static List<(string Header, object? Value)> Attributes(SubjectAttributes? subject)
    {
        List<(string Header, object? Value)> all =
        [
            ("subject mass (kg)", subject is { HasMass: true } ? subject.Mass : null),
            ("subject height (cm)", subject is { HasHeight: true } ? subject.Height : null),
            ("subject age", subject is { HasAge: true } ? subject.Age : null),
            ("subject sex", subject?.Sex),
            ("subject group", subject?.Group),
        ];
        return all.FindAll(attribute => attribute.Value is not (null or ""));
    }

    private static int EarliestSegment(SampleCursor[] cursors)
    {
        var segment = int.MaxValue;
        foreach (var cursor in cursors)
        {
            segment = cursor.IsDone ? segment : Math.Min(segment, cursor.Segment);
        }

        return segment;
    }

    private static double? NextTime(SampleCursor[] cursors, Queue<Marker> markers)
    {
        var segment = EarliestSegment(cursors);
        double? time = markers.TryPeek(out var marker) ? marker.Time : null;
        foreach (var cursor in cursors)
        {
            if (!cursor.IsDone && cursor.Segment == segment && !(time <= cursor.Time))
            {
                time = cursor.Time;
            }
        }

        return time;
    }
}
