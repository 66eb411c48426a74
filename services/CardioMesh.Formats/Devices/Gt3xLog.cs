using System.Buffers.Binary;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// The records of an ActiGraph's <c>log.bin</c>: a separator, a type, a time, a size, the payload and a checksum.
/// </summary>
internal sealed class Gt3xLog(Stream stream)
{
    private const int Separator = 0x1E, HeaderBytes = 8;

    private readonly byte[] buffer = new byte[HeaderBytes + ushort.MaxValue + 1];
    private int size;

    public int Type => buffer[1];

    /// <summary>Seconds since 1970, on the device's local clock.</summary>
    public long Time => BinaryPrimitives.ReadUInt32LittleEndian(buffer.AsSpan(2));

    public ReadOnlySpan<byte> Payload => buffer.AsSpan(HeaderBytes, size);

    /// <summary>The records that were passed over, being cut short or at odds with their checksums.</summary>
    public int DamagedCount { get; private set; }

    public bool Next()
    {
        for (int first; (first = stream.ReadByte()) >= 0;)
        {
            // Zeros pad the log to whole pages.
            if (first == Separator)
            {
                if (ReadRest())
                {
                    return true;
                }

                DamagedCount++;
            }
            else if (first != 0 && DamagedCount == 0)
            {
                DamagedCount++;
            }
        }

        return false;
    }

    private bool ReadRest()
    {
        buffer[0] = Separator;
        if (!Fill(1, HeaderBytes - 1)
            || !Fill(HeaderBytes, (size = BinaryPrimitives.ReadUInt16LittleEndian(buffer.AsSpan(6))) + 1))
        {
            return false;
        }

        var parity = 0;
        foreach (var next in buffer.AsSpan(0, HeaderBytes + size + 1))
        {
            parity ^= next;
        }

        return parity == 0xFF;
    }

    private bool Fill(int start, int count) =>
        stream.ReadAtLeast(buffer.AsSpan(start, count), count, throwOnEndOfStream: false) == count;
}
