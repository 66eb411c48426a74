using System.Buffers.Binary;

namespace CardioMesh.Formats.Devices;

/// <summary>A WAV file with one channel of 16-bit samples.</summary>
internal sealed record WaveFile(int Rate, ReadOnlyMemory<byte> Data, bool IsCutShort)
{
    public int Count => Data.Length / 2;

    public static WaveFile Parse(string name, byte[] bytes)
    {
        int? rate = null;
        var rest = bytes.AsSpan().StartsWith("RIFF"u8) && bytes.Length >= 12 ? bytes.AsMemory(12) : default;
        while (rest.Length >= 8)
        {
            var size = BinaryPrimitives.ReadUInt32LittleEndian(rest.Span[4..]);
            var body = rest.Slice(8, (int)Math.Min(size, rest.Length - 8));
            if (rest.Span.StartsWith("fmt "u8) && body.Span is [1, 0, 1, 0, _, _, 0, 0, _, _, _, _, _, _, 16, 0, ..])
            {
                rate = BinaryPrimitives.ReadUInt16LittleEndian(body.Span[4..]);
            }
            else if (rest.Span.StartsWith("data"u8) && rate > 0)
            {
                return new(rate.Value, body, body.Length < size);
            }

            rest = rest[(int)Math.Min(8L + size + size % 2, rest.Length)..];
        }

        throw Unreadable.Damaged($"file {name}", "it has no single channel of 16-bit samples");
    }

    public int At(int sample, bool isSigned) => isSigned
        ? BinaryPrimitives.ReadInt16LittleEndian(Data.Span[(2 * sample)..])
        : BinaryPrimitives.ReadUInt16LittleEndian(Data.Span[(2 * sample)..]);
}
