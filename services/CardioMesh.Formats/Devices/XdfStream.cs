using System.Text;
using System.Xml;
using System.Xml.Linq;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Devices;

/// <summary>One device's channels in an XDF file, or its markers.</summary>
internal sealed class XdfStream
{
    private const int LongestHeader = 1 << 20;

    private readonly string format;
    private readonly double step;

    public XdfStream(byte[] header, Limits limits)
    {
        var info = Parse(header);
        (Name, format) = (Unreadable.Excerpt(Field(info, "name"), 80), Field(info, "channel_format"));
        step = double.TryParse(Field(info, "nominal_srate"), out var rate) && rate > 0 ? 1 / rate : 0;
        if (!int.TryParse(Field(info, "channel_count"), out var count) || count < 1)
        {
            throw XdfFile.Damaged($"stream '{Name}' has no channels");
        }

        limits.CheckChannels(count);
        var described = info.Element("desc")?.Element("channels")?.Elements("channel").ToList() ?? [];
        var kind = ColumnLabel.Parse(Field(info, "type"));
        Labels = [.. Enumerable.Range(0, count).Select(LabelAt)];
        Values = [.. Labels.Select(_ => new SampleBuffer())];

        ColumnLabel LabelAt(int index) => ColumnLabel.Parse(
            Field(described.ElementAtOrDefault(index), "label") is not "" and var label ? label
            : count > 1 ? $"{Name} {index + 1}"
            : Synonyms.ChannelOf(kind) is null ? Name
            : kind.Name,
            Field(described.ElementAtOrDefault(index), "unit"));
    }

    public string Name { get; }

    public bool IsText => format is "string";

    public List<ColumnLabel> Labels { get; }

    public List<SampleBuffer> Values { get; }

    public List<(int Row, string Label)> Texts { get; } = [];

    /// <summary>On the stream's own clock, until <see cref="Synchronise"/>.</summary>
    public SampleBuffer Times { get; } = new();

    public XdfClock Clock { get; } = new();

    public void ReadSamples(BinaryReader reader)
    {
        for (var left = Length(reader); left > 0; left--)
        {
            // A sample without a time comes one step after the one before.
            var row = Times.Length;
            var time = reader.ReadByte() switch
            {
                8 => reader.ReadDouble(),
                0 => row == 0 ? 0 : Times[row - 1] + step,
                _ => double.NaN,
            };
            Times.Add(double.IsFinite(time) ? time : throw XdfFile.Damaged($"a sample of '{Name}' has no time"));
            foreach (var values in Values)
            {
                if (!IsText)
                {
                    values[row] = Number(reader) is var value && double.IsFinite(value) ? value : double.NaN;
                }
                else if (Text(reader).Trim() is not "" and var label)
                {
                    Texts.Add((row, label));
                }
            }
        }
    }

    public void Synchronise(Notices warnings)
    {
        if (Clock.Apply(Times) is > 0 and var resets)
        {
            warnings.Note(
                "CLOCK_RESET", $"The clock of '{Name}' was reset, in {resets + 1:N0} parts that its offsets join.");
        }

        if (step > 0 && !IsText && XdfClock.Dejitter(Times, step))
        {
            warnings.Note("TIMES_SPREAD", $"The samples of '{Name}' were stamped in bursts, and are spread evenly.");
        }
    }

    private static XElement Parse(byte[] header)
    {
        try
        {
            var settings = new XmlReaderSettings { MaxCharactersInDocument = LongestHeader };
            using var xml = XmlReader.Create(new MemoryStream(header), settings);
            return XElement.Load(xml);
        }
        catch (Exception fault) when (fault is XmlException or ArgumentException)
        {
            throw XdfFile.Damaged("a stream's header cannot be read");
        }
    }

    // Only its own text, since gathering that of deeply nested elements would overflow the stack.
    private static string Field(XElement? parent, string name) =>
        (parent?.Element(name)?.FirstNode as XText)?.Value.Trim() ?? "";

    private static ulong Length(BinaryReader reader) => reader.ReadByte() switch
    {
        1 => reader.ReadByte(),
        4 => reader.ReadUInt32(),
        8 => reader.ReadUInt64(),
        _ => throw XdfFile.Damaged("a length cannot be read"),
    };

    private static string Text(BinaryReader reader) =>
        Length(reader) is var length && length <= (ulong)(reader.BaseStream.Length - reader.BaseStream.Position)
            ? Encoding.UTF8.GetString(reader.ReadBytes((int)length))
            : throw new EndOfStreamException();

    private double Number(BinaryReader reader) => format switch
    {
        "float32" => reader.ReadSingle(),
        "double64" => reader.ReadDouble(),
        "int8" => reader.ReadSByte(),
        "int16" => reader.ReadInt16(),
        "int32" => reader.ReadInt32(),
        "int64" => reader.ReadInt64(),
        _ => throw XdfFile.Damaged($"stream '{Name}' has an unknown kind of number"),
    };
}
