using System.Buffers;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Whole numbers in as few bytes as their size needs, at seven bits to a byte. Signed ones are zigzagged first. Reading
/// takes a number off the front of the bytes.
/// </summary>
internal static class Varints
{
    private const int MaxLength = 10;

    public static void WriteVarint(this ArrayBufferWriter<byte> writer, long number) =>
        writer.WriteUnsigned((ulong)((number << 1) ^ (number >> 63)));

    public static long ReadVarint(this ref ReadOnlySpan<byte> bytes)
    {
        var zigzag = bytes.ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    public static void WriteUnsigned(this ArrayBufferWriter<byte> writer, ulong number)
    {
        var bytes = writer.GetSpan(MaxLength);
        var length = 0;
        for (; number >= 0x80; number >>= 7)
        {
            bytes[length++] = (byte)(number | 0x80);
        }

        bytes[length] = (byte)number;
        writer.Advance(length + 1);
    }

    public static ulong ReadUnsigned(this ref ReadOnlySpan<byte> bytes)
    {
        var (number, length) = (0UL, 0);
        do
        {
            number |= (bytes[length] & 0x7FUL) << (7 * length);
        }
        while (bytes[length++] >= 0x80);

        bytes = bytes[length..];
        return number;
    }
}
