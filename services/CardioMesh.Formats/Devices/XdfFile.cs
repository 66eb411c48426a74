using System.Buffers.Binary;
using CardioMesh.Core;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// The Extensible Data Format, in which LabRecorder stores streams from several computers. Each stream's times are put
/// on the recorder's clock, and count from the first sample of any.
/// </summary>
internal sealed class XdfFile(ReadOptions options)
{
    private const int StreamHeader = 2, Samples = 3, ClockOffset = 4;

    private readonly RawRecording recording = new("xdf", "XDF");
    private readonly OrderedDictionary<uint, XdfStream> streams = [];

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("XDF:"u8);

    public static RawRecording Read(InputFile file, ReadOptions options)
    {
        var (reader, stream, count) = (new XdfFile(options), file.Rewind(4), 0);
        for (; stream.Position < file.Length; count++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (NextChunk(stream, file.Length) is not { } chunk)
            {
                reader.recording.Warnings.Check(
                    "FILE_CUT_SHORT", $"The file ends early. Its {count:N0} whole chunks of data are read.");
                break;
            }

            reader.Take(chunk);
        }

        return reader.ToRecording();
    }

    internal static RefusalException Damaged(string fault) => Unreadable.Damaged("XDF file", fault);

    /// <summary>A chunk starts with the size of its length, and then its length. Null where the file stops.</summary>
    private static byte[]? NextChunk(Stream stream, long end)
    {
        Span<byte> digits = stackalloc byte[8];
        var size = stream.ReadByte() is (1 or 4 or 8) and var given ? given : throw Damaged("a chunk has no length");
        if (stream.ReadAtLeast(digits[..size], size, throwOnEndOfStream: false) < size
            || BinaryPrimitives.ReadUInt64LittleEndian(digits) > (ulong)Math.Max(end - stream.Position, 0))
        {
            return null;
        }

        var chunk = new byte[BinaryPrimitives.ReadUInt64LittleEndian(digits)];
        stream.ReadExactly(chunk);
        return chunk;
    }

    private void Take(byte[] chunk)
    {
        using var reader = new BinaryReader(new MemoryStream(chunk));
        try
        {
            switch (reader.ReadUInt16())
            {
                case StreamHeader:
                    var (id, stream) = (reader.ReadUInt32(), new XdfStream(chunk[6..], options.Limits));
                    streams[id] = streams.ContainsKey(id) ? throw Damaged("two streams have one number") : stream;
                    options.Limits.CheckChannels(streams.Values.Sum(each => each.Labels.Count));
                    break;
                case Samples:
                    StreamAt(reader).ReadSamples(reader);
                    Unreadable.CheckMemory(streams.Values.Sum(each => (long)each.Times.Length * each.Labels.Count));
                    break;
                case ClockOffset:
                    StreamAt(reader).Clock.Add(reader.ReadDouble(), reader.ReadDouble());
                    break;
            }
        }
        catch (EndOfStreamException)
        {
            throw Damaged("a chunk is shorter than its contents");
        }
    }

    private XdfStream StreamAt(BinaryReader reader) =>
        streams.GetValueOrDefault(reader.ReadUInt32()) ?? throw Damaged("a chunk belongs to no stream");

    private RawRecording ToRecording()
    {
        var (all, filled) = (streams.Values.ToList(), streams.Values.Where(stream => stream.Times.Length > 0).ToList());
        filled.ForEach(stream => stream.Synchronise(recording.Warnings));
        var origin = filled.Min(stream => (double?)stream.Times[0])
            ?? throw Unreadable.NoData("The XDF file has no samples. Check that its streams were running.");
        var shared = filled.Where(stream => !stream.IsText).SelectMany(stream => stream.Labels.Distinct())
            .CountBy(label => label.Key).Where(count => count.Value > 1).Select(count => count.Key).ToHashSet();
        foreach (var stream in filled)
        {
            for (var row = 0; row < stream.Times.Length; row++)
            {
                stream.Times[row] = Math.Round(stream.Times[row] - origin, 6);
            }

            var axis = new TimeAxis(stream.Times);
            axis.Check(stream.Times.Length, row => $"Sample {row + 1} of '{stream.Name}'", recording.Warnings);
            stream.Texts.ForEach(text => recording.Mark(axis[text.Row], text.Label));
            foreach (var (label, values) in stream.IsText ? [] : stream.Labels.Zip(stream.Values))
            {
                var source = shared.Contains(label.Key) ? string.Join('-', Spelling.Words(stream.Name)) : "";
                recording.Add(label with { Source = Spelling.Truncate(source, 24) }, values, axis);
            }
        }

        if (all.Except(filled).Select(stream => stream.Name).ToList() is [_, ..] empty)
        {
            recording.Warnings.Note("COLUMN_NOT_READ", $"These streams have no samples: {Unreadable.List(empty)}.");
        }

        return recording;
    }
}
