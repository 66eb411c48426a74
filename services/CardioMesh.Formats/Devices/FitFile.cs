using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>An activity in FIT, as watches and bike computers store it. Positions are never read.</summary>
internal sealed class FitFile(ReadOptions options)
{
    // The numbers of messages and fields are those of Garmin's FIT profile.
    private const int UserProfile = 3, Session = 18, Lap = 19, Record = 20, Activity = 34, Hrv = 78, Description = 206;
    private const int StartTime = 2, Sport = 5, LocalTimestamp = 5;
    private const double UnixEpochOfFit = 631_065_600;

    /// <summary>Seconds by which the summed intervals may lag the records, before beats count as lost.</summary>
    private const double LongestLag = 10;

    private static readonly ColumnLabel Cadence = new("Cadence", "rpm"), RunCadence = new("Run cadence", "strides/min");

    /// <summary>Of two fields for one quantity, the later has the wider range and wins.</summary>
    private static readonly (int Field, ColumnLabel Label, double Scale, double Offset)[] Measures =
    [
        (3, new("Heart rate", "bpm"), 1, 0),
        (7, new("Power", "W"), 1, 0),
        (6, new("Speed", "m/s"), 1000, 0),
        (73, new("Speed", "m/s"), 1000, 0),
        (4, Cadence, 1, 0),
        (9, new("Grade", "%"), 100, 0),
        (108, new("Breathing rate", "1/min"), 100, 0),
        (57, new("SmO2", "%"), 10, 0),
        (54, new("Haemoglobin", "g/dL"), 100, 0),
        (5, new("Distance", "m"), 100, 0),
        (2, new("Altitude", "m"), 5, 500),
        (78, new("Altitude", "m"), 5, 500),
        (13, new("Temperature", "°C"), 1, 0),
        (139, new("Core temperature", "°C"), 100, 0),
    ];

    private static readonly HashSet<string> Positions = Spelling.Set(
        "lat lon long lng latitude longitude position location gps coordinate coordinates semicircles");

    private readonly RawRecording recording = new("fit", "FIT activity");
    private readonly OrderedDictionary<ColumnLabel, SampleBuffer> columns = [];
    private readonly Dictionary<(int App, int Field), AppField> ofApps = [];
    private readonly SampleBuffer times = new(), beatTimes = new(), intervals = new();
    private readonly List<double> laps = [];
    private readonly List<(double Start, bool IsOnFoot)> sports = [];
    private double? start, zone;

    public static RawRecording Read(InputFile file, ReadOptions options)
    {
        var bytes = new byte[file.Length];
        file.Rewind().ReadExactly(bytes);
        var (reader, messages) = (new FitFile(options), new FitMessages(bytes));
        foreach (var message in messages.All())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            reader.Take(message);
        }

        return reader.ToRecording(messages.IsCutShort);
    }

    private static bool IsPosition(ColumnLabel label) =>
        Positions.Overlaps(Spelling.Words(label.Text))
        || Positions.Any(word => word.Length > 4 && label.Key.Contains(word));

    private void Take(FitMessage message)
    {
        switch (message.Kind)
        {
            case Record when message.Timestamp is { } time:
                TakeRecord(message, time);
                break;
            case Hrv when message.Timestamp is { } time:
                TakeBeats(message.Field(0)?.Values() ?? [], time - (start ??= time));
                break;
            case Lap when message[StartTime] is { } time:
                laps.Add(time);
                break;
            case Session when message[StartTime] is { } time:
                // Running, walking and hiking.
                sports.Add((time, message[Sport] is 1 or 11 or 17));
                break;
            case Activity:
                zone = message[LocalTimestamp] - message.Timestamp;
                break;
            case UserProfile:
                TakeProfile(message);
                break;
            case Description when (message[0], message[1], message[2]) is ({ } app, { } field, { } type):
                var label = ColumnLabel.Parse(message.Field(3)?.Text ?? "", message.Field(8)?.Text ?? "");
                if (!IsPosition(label))
                {
                    var (scale, offset) = (Math.Max(message[6] ?? 1, 1), message[7] ?? 0);
                    ofApps[((int)app, (int)field)] = new(label, (int)type, scale, offset);
                }

                break;
        }
    }

    private void TakeRecord(FitMessage message, double time)
    {
        foreach (var (field, label, scale, offset) in Measures)
        {
            Set(label, message[field] / scale - offset);
        }

        foreach (var field in message.Fields)
        {
            if (field.Developer is { } app && ofApps.TryGetValue((app, field.Number), out var own)
                && (field with { BaseType = own.Type }).Values() is [var value])
            {
                Set(own.Label, value / own.Scale - own.Offset);
            }
        }

        times.Add(time - (start ??= time));
    }

    private void Set(ColumnLabel label, double? value)
    {
        if (value is null)
        {
            return;
        }

        if (!columns.TryGetValue(label, out var values))
        {
            options.Limits.CheckChannels(columns.Count + 1);
            columns[label] = values = new();
        }

        values[times.Length] = Math.Round(value.Value, 9);
    }

    /// <summary>Intervals have no times of their own, so their sum is tied to the records at each loss.</summary>
    private void TakeBeats(List<double> milliseconds, double now)
    {
        var last = beatTimes.Length > 0 ? beatTimes[beatTimes.Length - 1] : double.NegativeInfinity;
        var time = last + milliseconds.Sum() / 1000 < now - LongestLag ? now - milliseconds.Sum() / 1000 : last;
        foreach (var interval in milliseconds)
        {
            beatTimes.Add(time = Math.Round(time + interval / 1000, 3));
            intervals.Add(interval);
        }
    }

    private void TakeProfile(FitMessage message)
    {
        var subject = recording.Subject;
        subject.Sex = message[1] switch { 0 => "female", 1 => "male", _ => "" };
        Keep(message[2], 1, 125, years => subject.Age = years);
        Keep(message[3], 40, 260, centimetres => subject.Height = centimetres);
        Keep(message[4] / 10, 2, 400, kilograms => subject.Mass = kilograms);

        static void Keep(double? value, double least, double most, Action<double> set)
        {
            if (value >= least && value <= most)
            {
                set(value.Value);
            }
        }
    }

    /// <summary>On foot, the field counts strides. Taken for steps, it would halve the cadence.</summary>
    private void SplitCadence(double first)
    {
        if (!sports.Exists(sport => sport.IsOnFoot) || !columns.TryGetValue(Cadence, out var cadence))
        {
            return;
        }

        var strides = columns[RunCadence] = new SampleBuffer();
        foreach (var (index, sport) in sports.Index().Where(sport => sport.Item.IsOnFoot).Take(100))
        {
            var from = index == 0 ? double.NegativeInfinity : sport.Start - first;
            var to = index + 1 < sports.Count ? sports[index + 1].Start - first : double.PositiveInfinity;
            foreach (var row in Enumerable.Range(0, cadence.Length).Where(row => times[row] >= from && times[row] < to))
            {
                (strides[row], cadence[row]) = (cadence[row], double.NaN);
            }
        }
    }

    private RawRecording ToRecording(bool isCutShort)
    {
        var first = start ?? throw Unreadable.NoData("The FIT file has no records with a time. Export an activity.");
        var axis = new TimeAxis(times);
        axis.Check(times.Length, row => $"Record {row + 1}", recording.Warnings);
        SplitCadence(first);
        foreach (var (label, values) in columns.Where(column => column.Value.Extent().Count > 0))
        {
            recording.Add(label, values, axis);
        }

        if (intervals.Length > 0)
        {
            recording.Add(new("RR", "ms"), intervals, new TimeAxis(beatTimes));
        }

        for (var lap = 0; lap < laps.Count && laps.Count > 1; lap++)
        {
            recording.Mark(laps[lap] - first, $"Lap {lap + 1}");
        }

        recording.UnixStart = UnixEpochOfFit + first;
        recording.StartClock = Math.Abs(first + (zone is > -86_400 and < 86_400 ? zone.Value : 0)) % 86_400;
        if (isCutShort)
        {
            recording.Warnings.Check(
                "FILE_CUT_SHORT",
                $"The file ends early, so it cannot be checked. Its {times.Length:N0} whole records are read.");
        }

        return recording;
    }

    private sealed record AppField(ColumnLabel Label, int Type, double Scale, double Offset);
}
