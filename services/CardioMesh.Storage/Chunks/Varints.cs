using System.Buffers;

namespace CardioMesh.Storage.Chunks;

/// <summary>Signed whole numbers in as few bytes as their size needs: zigzag, then seven bits to a byte.</summary>
internal static class Varints
{
    private const int MaxLength = 10;

    public static void WriteVarint(this ArrayBufferWriter<byte> writer, long number)
    {
        var bytes = writer.GetSpan(MaxLength);
        var (rest, length) = ((ulong)((number << 1) ^ (number >> 63)), 0);
        for (; rest >= 0x80; rest >>= 7)
        {
            bytes[length++] = (byte)(rest | 0x80);
        }

        bytes[length] = (byte)rest;
        writer.Advance(length + 1);
    }

    /// <summary>Takes it off the front of the bytes.</summary>
    public static long ReadVarint(this ref ReadOnlySpan<byte> bytes)
    {
        var (zigzag, length) = (0UL, 0);
        do
        {
            zigzag |= (bytes[length] & 0x7FUL) << (7 * length);
        }
        while (bytes[length++] >= 0x80);

        bytes = bytes[length..];
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }
}
