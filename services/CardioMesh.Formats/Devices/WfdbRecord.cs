using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats.Devices;

/// <summary>Reads the signal files that a WFDB header describes.</summary>
internal static class WfdbRecord
{
    public static RawRecording Read(WfdbHeader header, InputFile given, ReadOptions options)
    {
        options.Limits.CheckChannels(header.SignalCount);
        var recording = header.Segments is []
            ? ReadSignals(header, given, options)
            : WfdbSegments.Join(header, given, options);
        recording.Subject = SubjectBlock.Read(
            [.. header.Comments.Select(line => new TextRow(0, [line.TrimStart('#', ' ')], 1))], recording.Warnings);
        return recording;
    }

    private static RawRecording ReadSignals(WfdbHeader header, InputFile given, ReadOptions options)
    {
        if (header.SignalLines.Length < header.SignalCount || header.SignalCount == 0)
        {
            throw Unreadable.Damaged(
                "WFDB header", $"it announces {header.SignalCount} signals and describes {header.SignalLines.Length}");
        }

        var signals = header.SignalLines.Take(header.SignalCount)
            .Select((line, index) => WfdbSignal.Parse(line, index + 1))
            .ToList();
        var formats = string.Join(" and ", signals.Select(signal => (int)signal.Format).Distinct());
        var recording = new RawRecording("wfdb", $"WFDB record in format {formats}") { StartClock = header.StartClock };
        recording.Columns.AddRange(signals.Select((signal, index) =>
            new RawColumn(
                signal.Label, index + 1, new SampleBuffer(), new TimeAxis(0, header.Rate * signal.SamplesPerFrame))));

        var bytes = 0L;
        foreach (var group in signals.Zip(recording.Columns).GroupBy(pair => pair.First.File))
        {
            using var file = given.Neighbour(group.Key) is { } path
                ? InputFile.Open(path, options.Limits)
                : throw Unreadable.NoData(
                    $"The WFDB signal file {Unreadable.Excerpt(group.Key)} is missing. Put it beside the header.");
            Unreadable.CheckSize("The record has", bytes += file.Length, options.Limits);
            ReadFile(file, [.. group], header.Frames, recording.Warnings, options.Cancellation);
        }

        return recording;
    }

    private static void ReadFile(
        InputFile file,
        (WfdbSignal Signal, RawColumn Column)[] signals,
        long stated,
        Notices warnings,
        CancellationToken cancellation)
    {
        var frames = CountFrames(file, Array.ConvertAll(signals, pair => pair.Signal), stated);
        var samples = new SampleReader(file.Rewind(signals[0].Signal.ByteOffset), signals[0].Signal.Format);
        var sums = new int[signals.Length];
        for (var frame = 0L; frame < frames; frame++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var index = 0; index < signals.Length; index++)
            {
                var (signal, column) = signals[index];
                for (var i = 0; i < signal.SamplesPerFrame; i++)
                {
                    var sample = samples.Next();
                    sums[index] += sample;
                    if (frame >= signal.Skew)
                    {
                        column.Values.Add(signal.ToPhysical(sample));
                    }
                }
            }
        }

        // Many writers put 0 where they have not summed.
        foreach (var ((signal, _), sum) in signals.Zip(sums))
        {
            if (stated > 0 && signal.Checksum is not (null or 0) && signal.Checksum != (short)sum)
            {
                warnings.Check(
                    "BAD_CHECKSUM",
                    $"Signal '{signal.Label.Name}' does not match the header's checksum, "
                    + "so the file may be damaged or edited.");
            }
        }
    }

    private static long CountFrames(InputFile file, WfdbSignal[] signals, long stated)
    {
        var name = Unreadable.Excerpt(signals[0].File);
        if (signals.DistinctBy(signal => signal.Format).Count() > 1)
        {
            throw Unreadable.Damaged("WFDB header", $"it gives {name} two formats");
        }

        var perFrame = signals.Sum(signal => (long)signal.SamplesPerFrame);
        var bits = 8 * Math.Max(0, file.Length - signals[0].ByteOffset);
        var present = bits / SampleReader.BitsOf(signals[0].Format) / perFrame;
        if (present < Math.Max(stated, 1))
        {
            throw Unreadable.Damaged("WFDB record", $"{name} holds {present:N0} of its {stated:N0} frames");
        }

        var frames = stated > 0 ? stated : present;
        Unreadable.CheckMemory(frames * perFrame);
        return frames;
    }
}
