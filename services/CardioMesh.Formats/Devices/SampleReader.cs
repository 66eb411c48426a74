namespace CardioMesh.Formats.Devices;

/// <summary>How integer samples lie in a binary file. The values are WFDB's format numbers.</summary>
internal enum SampleFormat
{
    Int16 = 16,
    Int24 = 24,
    Int32 = 32,
    Int16BigEndian = 61,
    Offset8 = 80,
    Offset16 = 160,

    /// <summary>Two 12-bit samples in three bytes.</summary>
    Packed12 = 212,
}

/// <summary>Reads integer samples one by one. The caller has checked that the stream holds them.</summary>
internal sealed class SampleReader(Stream stream, SampleFormat format)
{
    private int? sharedByte;

    public static int BitsOf(SampleFormat format) => format switch
    {
        SampleFormat.Offset8 => 8,
        SampleFormat.Packed12 => 12,
        SampleFormat.Int24 => 24,
        SampleFormat.Int32 => 32,
        _ => 16,
    };

    public int Next() => format switch
    {
        SampleFormat.Int16 => (short)(Byte() | Byte() << 8),
        SampleFormat.Int24 => (Byte() << 8 | Byte() << 16 | Byte() << 24) >> 8,
        SampleFormat.Int32 => Byte() | Byte() << 8 | Byte() << 16 | Byte() << 24,
        SampleFormat.Int16BigEndian => (short)(Byte() << 8 | Byte()),
        SampleFormat.Offset8 => Byte() - 128,
        SampleFormat.Offset16 => (Byte() | Byte() << 8) - 32_768,
        _ => NextPacked() << 20 >> 20,
    };

    // The middle byte holds the high bits of both samples: the first's in its low half, the second's in its high half.
    private int NextPacked()
    {
        if (sharedByte is { } shared)
        {
            sharedByte = null;
            return Byte() | (shared & 0xF0) << 4;
        }

        var low = Byte();
        sharedByte = Byte();
        return low | (sharedByte.Value & 0x0F) << 8;
    }

    private int Byte() =>
        stream.ReadByte() is >= 0 and var next ? next : throw Unreadable.Damaged("file", "its samples end early");
}
