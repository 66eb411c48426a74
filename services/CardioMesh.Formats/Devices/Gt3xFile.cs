using System.Buffers.Binary;
using System.IO.Compression;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>An ActiGraph's download: a zip with <c>info.txt</c>, and a log with a record for each second.</summary>
internal sealed class Gt3xFile
{
    private const int PackedActivity = 0, HeartRate = 4, BluetoothHeartRate = 14, Activity = 26;
    private const int LongestInfo = 1 << 16;

    private readonly RawRecording recording = new("gt3x", "ActiGraph GT3X");
    private readonly SampleBuffer pulseTimes = new(), pulses = new();
    private readonly Dictionary<string, string> info;
    private readonly ZipArchiveEntry log;
    private readonly ReadOptions options;
    private readonly int rate;
    private readonly double countsPerG;
    private long? start;

    private Gt3xFile(Dictionary<string, string> info, ZipArchiveEntry log, ReadOptions options)
    {
        (this.info, this.log, this.options) = (info, log, options);
        rate = Number("Sample Rate") is { } stated and >= 1 and <= 4000 && stated % 1 == 0
            ? (int)stated
            : throw Unreadable.Damaged("GT3X file", "it has no sample rate");

        // Older firmware leaves the scale to the model, which the serial number names.
        countsPerG = Number("Acceleration Scale") is { } scale and >= 1 ? scale
            : info.GetValueOrDefault("Serial Number") switch
            {
                ['N', 'E', 'O', ..] or ['C', 'L', 'E', ..] or ['M', 'R', 'A', ..] => 341,
                ['M', 'O', 'S', ..] or ['T', 'A', 'S', ..] => 256,
                _ => throw Unreadable.Damaged("GT3X file", "it does not say how many counts make 1 g"),
            };
    }

    /// <summary>Null where the archive is something else.</summary>
    public static RawRecording? In(ZipArchive zip, ReadOptions options)
    {
        if (zip.GetEntry("info.txt") is not { Length: <= LongestInfo } description)
        {
            return null;
        }

        using var reader = new StreamReader(description.Open());
        var info = reader.ReadToEnd().Split('\n')
            .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2)
            .DistinctBy(parts => parts[0])
            .ToDictionary(parts => parts[0], parts => parts[1]);
        return zip.GetEntry("log.bin") is { } log ? new Gt3xFile(info, log, options).Read()
            : zip.GetEntry("activity.bin") is null ? null
            : throw Unreadable.Unsupported("This GT3X file is from firmware 2.5 or earlier. Export it as CSV.");
    }

    private static int SamplesIn(Gt3xLog record) => record.Type switch
    {
        Activity => record.Payload.Length / 6,
        PackedActivity => record.Payload.Length * 2 / 9,
        _ => 0,
    };

    /// <summary>Packed samples have 12 bits an axis, high bits first, in the order Y, X, Z.</summary>
    private static int Count(Gt3xLog record, int sample, int axis)
    {
        if (record.Type == Activity)
        {
            return BinaryPrimitives.ReadInt16LittleEndian(record.Payload[(6 * sample + 2 * axis)..]);
        }

        var nibble = 9 * sample + 3 * (axis == 2 ? 2 : 1 - axis);
        var pair = BinaryPrimitives.ReadUInt16BigEndian(record.Payload[(nibble / 2)..]);
        return (short)(pair << (nibble % 2 * 4)) >> 4;
    }

    private RawRecording Read()
    {
        var samples = 0L;
        ForEachRecord(record =>
        {
            samples += SamplesIn(record);
            start ??= SamplesIn(record) > 0 ? record.Time : null;
        });
        var first = start ?? throw Unreadable.NoData("The GT3X file has no raw samples. Download the device again.");
        if (3 * samples > options.Limits.MaxAnalysisSamples)
        {
            Reduce(samples);
        }
        else
        {
            KeepAxes();
        }

        recording.Columns.AddRange(
            pulses.Length > 0 ? [new(new("Heart rate", "bpm"), 4, pulses, new TimeAxis(pulseTimes))] : []);
        recording.StartClock = first % 86_400;
        return recording;
    }

    private void KeepAxes()
    {
        var (times, x, y, z) = (new SampleBuffer(), new SampleBuffer(), new SampleBuffer(), new SampleBuffer());
        ForEachSample((sample, alongX, alongY, alongZ) =>
        {
            times.Add(sample / (double)rate);
            x.Add(alongX);
            y.Add(alongY);
            z.Add(alongZ);
        });
        var axis = new TimeAxis(times);
        recording.Add(new("Accelerometer X", "g"), x, axis);
        recording.Add(new("Accelerometer Y", "g"), y, axis);
        recording.Add(new("Accelerometer Z", "g"), z, axis);
    }

    private void Reduce(long samples)
    {
        var gait = new GaitReduction();
        ForEachSample((sample, x, y, z) =>
        {
            if ((x, y, z) is not (0, 0, 0))
            {
                gait.Add(sample / (double)rate, x, y, z);
            }
        });
        gait.AddTo(recording);
        recording.Warnings.Note(
            "AXES_REDUCED",
            $"The axes have {3 * samples:N0} samples, more than an analysis takes. They are read as acc and cadence, "
            + "each once a second. To keep the axes, raise CARDIOMESH_Limits__MaxAnalysisSamples.");
    }

    /// <param name="take">Gets the sample's number from the start, and its three axes in g.</param>
    private void ForEachSample(Action<long, double, double, double> take)
    {
        var (last, misplaced) = (-1L, 0);
        var damaged = ForEachRecord(record =>
        {
            var (second, count) = (record.Time - start!.Value, Math.Min(SamplesIn(record), rate));
            if (count > 0 && second <= last)
            {
                misplaced++;
                return;
            }

            for (var sample = 0; sample < count; sample++)
            {
                take(second * rate + sample, InG(record, sample, 0), InG(record, sample, 1), InG(record, sample, 2));
            }

            last = count > 0 ? second : last;
            TakePulse(record, second);
        });
        if (damaged + misplaced > 0)
        {
            recording.Warnings.Check(
                "BAD_CHECKSUM",
                $"At least {damaged + misplaced:N0} records are damaged, cut short or out of order, and are left out.");
        }
    }

    // To three decimals, as ActiLife exports them.
    private double InG(Gt3xLog record, int sample, int axis) =>
        Math.Round(Count(record, sample, axis) * 1000 / countsPerG, MidpointRounding.AwayFromZero) / 1000;

    private void TakePulse(Gt3xLog record, long second)
    {
        // Bluetooth's first bit says whether the rate has a second byte.
        int? pulse = record.Type switch
        {
            HeartRate when record.Payload is [var bpm, ..] => bpm,
            BluetoothHeartRate when record.Payload is [var flags, var bpm, ..] && (flags & 1) == 0 => bpm,
            BluetoothHeartRate when record.Payload is [_, var low, var high, ..] => high << 8 | low,
            _ => null,
        };
        if (pulse is { } value)
        {
            pulseTimes.Add(second);
            pulses.Add(value);
        }
    }

    /// <returns>The number of damaged records.</returns>
    private int ForEachRecord(Action<Gt3xLog> take)
    {
        using var stream = new BufferedStream(log.Open(), 1 << 16);
        var records = new Gt3xLog(stream);
        while (records.Next())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            take(records);
        }

        return records.DamagedCount;
    }

    private double? Number(string name) =>
        NumberText.TryParse(info.GetValueOrDefault(name), out var number, out _) ? number : null;
}
