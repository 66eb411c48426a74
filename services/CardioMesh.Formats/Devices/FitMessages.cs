using System.Buffers.Binary;
using CardioMesh.Core;

namespace CardioMesh.Formats.Devices;

/// <summary>The framing of Garmin's FIT protocol: definitions, and the data messages that they describe.</summary>
internal sealed class FitMessages(byte[] bytes)
{
    private const int TimestampField = 253;

    private readonly (int Kind, FitField[] Fields, int[] Sizes)?[] definitions = new (int, FitField[], int[])?[16];
    private double? timestamp;
    private int position;

    /// <summary>Whether the file stops before its checksum, as when a watch loses power.</summary>
    public bool IsCutShort { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [12 or 14, ..] && head.Length >= 14 && head[8..].StartsWith(".FIT"u8);

    /// <summary>Those of every file in the chain.</summary>
    public IEnumerable<FitMessage> All()
    {
        while (!IsCutShort && position < bytes.Length && Recognises(bytes.AsSpan(position)))
        {
            var end = StartFile();
            while (position < end && TryRead(end, out var message))
            {
                if (message is not null)
                {
                    yield return message;
                }
            }

            position = position == end || IsCutShort ? end + 2 : throw Damaged("a message runs past its end");
        }
    }

    private static RefusalException Damaged(string fault) => Unreadable.Damaged("FIT file", fault);

    /// <summary>CRC-16/ARC. It is zero over bytes that end with their own checksum.</summary>
    private static bool HasGoodChecksum(ReadOnlySpan<byte> part)
    {
        var remainder = 0;
        foreach (var next in part)
        {
            remainder ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                remainder = (remainder >> 1) ^ ((remainder & 1) * 0xA001);
            }
        }

        return remainder == 0;
    }

    /// <returns>Where its messages end.</returns>
    private int StartFile()
    {
        var (start, headerSize) = (position, bytes[position]);
        var dataSize = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(start + 4));
        var end = (long)start + headerSize + dataSize;
        IsCutShort = dataSize == 0 || end + 2 > bytes.Length;
        var hasHeaderChecksum = headerSize == 14 && dataSize > 0 && bytes.AsSpan(start + 12, 2) is not [0, 0];
        if ((hasHeaderChecksum && !HasGoodChecksum(bytes.AsSpan(start, 14)))
            || (!IsCutShort && !HasGoodChecksum(bytes.AsSpan(start..(int)(end + 2)))))
        {
            throw Damaged("it does not match its checksum");
        }

        Array.Clear(definitions);
        position += headerSize;
        return dataSize == 0 ? bytes.Length : (int)Math.Min(end, bytes.Length);
    }

    /// <param name="message">Null for a definition.</param>
    private bool TryRead(int end, out FitMessage? message)
    {
        var header = bytes[position++];
        var isCompressed = header >= 0x80;
        message = null;
        if (!isCompressed && (header & 0x40) != 0)
        {
            return TryDefine(header, end);
        }

        var (kind, fields, sizes) = definitions[isCompressed ? (header >> 5) & 3 : header & 0x0F]
            ?? throw Damaged("a message has no definition");
        if (Take(sizes.Sum(), end) is not { } contents)
        {
            return false;
        }

        message = new(kind, null, [.. fields]);
        for (var (index, offset) = (0, 0); index < fields.Length; offset += sizes[index++])
        {
            message.Fields[index] = fields[index] with { Bytes = contents.Slice(offset, sizes[index]) };
        }

        // A compressed header holds the last five bits of the time.
        timestamp = isCompressed && timestamp is { } last
            ? last + (((header & 0x1F) - (long)last) & 0x1F)
            : message[TimestampField] ?? timestamp;
        message = message with { Timestamp = timestamp };
        return true;
    }

    private bool TryDefine(byte header, int end)
    {
        if (Take(5, end) is not [_, var architecture, var first, var second, var count]
            || Take(3 * count, end) is not { } own)
        {
            return false;
        }

        var developers = (header & 0x20) == 0 ? ArraySegment<byte>.Empty
            : Take(1, end) is [var further] ? Take(3 * further, end)
            : null;
        if (developers is null)
        {
            return false;
        }

        var isBigEndian = architecture == 1;
        var all = own.Concat(developers).Chunk(3).ToArray();

        // A field's third byte is its base type or, for an app's own field, the app.
        var fields = all.Select((field, index) =>
            new FitField(field[0], index < count ? null : field[2], field[2], isBigEndian, Bytes: default));
        definitions[header & 0x0F] = (
            isBigEndian ? first << 8 | second : second << 8 | first,
            [.. fields],
            Array.ConvertAll(all, field => field[1] > 0 ? (int)field[1] : throw Damaged("a field has no size")));
        return true;
    }

    private ArraySegment<byte>? Take(int count, int end) =>
        position + count <= end ? new(bytes, (position += count) - count, count) : (ArraySegment<byte>?)null;
}
