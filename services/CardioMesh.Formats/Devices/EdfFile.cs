using System.Globalization;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Devices;

/// <summary>The European Data Format: records of one duration, each with a run of samples from every signal.</summary>
internal sealed class EdfFile(EdfHeader header, Stream stream)
{
    private readonly RawRecording recording = new("edf", header.Variant);
    private readonly SampleReader samples = new(stream, header.Format);
    private readonly SampleBuffer[] values = Array.ConvertAll(header.Signals, _ => new SampleBuffer());

    // In EDF+ each record says when it starts, and there may be pauses between them.
    private readonly SampleBuffer onsets = new();

    public static RawRecording Read(InputFile file, ReadOptions options)
    {
        var header = new EdfHeader(file, options.Limits);
        Unreadable.CheckMemory(header.Records * header.Signals.Sum(signal => (long)signal.SamplesPerRecord));
        var reader = new EdfFile(header, file.Rewind(header.Length));
        for (var record = 0; record < header.Records; record++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            reader.ReadRecord(record);
        }

        return reader.ToRecording();
    }

    private void ReadRecord(int record)
    {
        for (var index = 0; index < values.Length; index++)
        {
            var signal = header.Signals[index];
            if (signal.IsAnnotations)
            {
                var bytes = new byte[signal.SamplesPerRecord * (SampleReader.BitsOf(header.Format) / 8)];
                stream.ReadExactly(bytes);
                ReadAnnotations(Windows1252Fallback.Utf8.GetString(bytes.AsSpan().TrimEnd((byte)0)), record);
                continue;
            }

            for (var i = 0; i < signal.SamplesPerRecord; i++)
            {
                values[index].Add((samples.Next() - signal.DigitalMinimum) * signal.Step + signal.PhysicalMinimum);
            }
        }

        if (onsets.Length == record && header.RecordSeconds < 1e-9 && values.Any(signal => signal.Length > 0))
        {
            throw Unreadable.Damaged("EDF file", $"record {record + 1} has neither a duration nor a time");
        }

        if (onsets.Length == record)
        {
            onsets.Add(record == 0 ? 0 : Math.Round(onsets[record - 1] + header.RecordSeconds, 7));
        }
    }

    // Each list is +ONSET, perhaps \x15 and a duration, and texts that end in \x14.
    // The first list of a record gives the onset of the record itself.
    private void ReadAnnotations(string text, int record)
    {
        foreach (var list in text.Split('\0', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = list.Split('\u0014');
            var time = parts[0].Split('\u0015')[0];
            if (!double.TryParse(time, NumberStyles.Float, CultureInfo.InvariantCulture, out var onset))
            {
                throw Unreadable.Damaged("EDF file", $"an annotation in record {record + 1} has no time");
            }

            if (onsets.Length == record && parts is [_, "", ..])
            {
                onsets.Add(onset);
            }

            foreach (var label in parts.Skip(1).Where(label => label.Length > 0))
            {
                recording.Mark(onset, label);
            }
        }
    }

    private RawRecording ToRecording()
    {
        new TimeAxis(onsets).Check(onsets.Length, record => $"Record {record + 1}", recording.Warnings);
        var isContinuous = header.RecordSeconds >= 1e-9 && Enumerable.Range(0, onsets.Length).All(FollowsWithoutPause);
        var axes = new Dictionary<int, TimeAxis>();
        foreach (var (index, signal) in header.Signals.Index().Where(entry => values[entry.Index].Length > 0))
        {
            if (signal.IsUnused)
            {
                recording.IgnoredColumns.Add(signal.Label.Text);
                recording.Warnings.Note("COLUMN_NOT_READ", $"Signal {index + 1} has an empty range, and is left out.");
                continue;
            }

            var count = signal.SamplesPerRecord;
            if (!axes.TryGetValue(count, out var times))
            {
                axes[count] = times = isContinuous
                    ? new(onsets[0], Units.Scale(count, 1 / header.RecordSeconds))
                    : TimesWithPauses(count);
            }

            recording.Columns.Add(new RawColumn(signal.Label, index + 1, values[index], times));
        }

        if (header.Shortfall is { } shortfall)
        {
            recording.Warnings.Check("FILE_CUT_SHORT", $"The file ends early. {shortfall}, which are read.");
        }

        (recording.StartClock, recording.Subject.Sex) = (header.StartClock, header.Sex);
        return recording;
    }

    private bool FollowsWithoutPause(int record) =>
        Math.Abs(onsets[record] - onsets[0] - record * header.RecordSeconds) <= 1e-4 * header.RecordSeconds;

    private TimeAxis TimesWithPauses(int samplesPerRecord)
    {
        var times = new SampleBuffer();
        for (var sample = 0; sample < onsets.Length * samplesPerRecord; sample++)
        {
            var (record, place) = Math.DivRem(sample, samplesPerRecord);
            times.Add(Math.Round(onsets[record] + place * header.RecordSeconds / samplesPerRecord, 9));
        }

        return new TimeAxis(times);
    }
}
