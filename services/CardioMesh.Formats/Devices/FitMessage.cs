using System.Buffers.Binary;
using System.Text;

namespace CardioMesh.Formats.Devices;

/// <summary>One field of a FIT message, as its bytes.</summary>
/// <param name="Developer">The index of the app that defined it. Null for a field of the FIT profile.</param>
internal readonly record struct FitField(
    int Number, int? Developer, int BaseType, bool IsBigEndian, ArraySegment<byte> Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes).Split('\0')[0];

    /// <summary>Its elements, without those that hold their type's mark for no value.</summary>
    public List<double> Values()
    {
        var (type, values) = (BaseType & 0x1F, new List<double>(1));
        var size = type switch { 3 or 4 or 11 => 2, 5 or 6 or 8 or 12 => 4, 9 or 14 or 15 or 16 => 8, _ => 1 };
        Span<byte> wide = stackalloc byte[8];
        for (var start = 0; start + size <= Bytes.Count && type is not 7 and <= 16; start += size)
        {
            wide.Clear();
            Bytes.AsSpan(start, size).CopyTo(wide);
            wide[..(IsBigEndian ? size : 0)].Reverse();
            var (bits, spare) = (BinaryPrimitives.ReadUInt64LittleEndian(wide), 64 - 8 * size);
            var ones = ulong.MaxValue >> spare;

            // Floating point, signed, unsigned with zero for no value, and plain unsigned.
            var value = type switch
            {
                8 => BitConverter.UInt32BitsToSingle((uint)bits),
                9 => BitConverter.UInt64BitsToDouble(bits),
                1 or 3 or 5 or 14 => bits == ones >> 1 ? double.NaN : (long)(bits << spare) >> spare,
                10 or 11 or 12 or 16 => bits == 0 ? double.NaN : bits,
                _ => bits == ones ? double.NaN : bits,
            };
            values.AddRange(double.IsFinite(value) ? [value] : []);
        }

        return values;
    }
}

/// <param name="Timestamp">Seconds since 31 December 1989 in UTC: its own, or else the latest before it.</param>
internal sealed record FitMessage(int Kind, double? Timestamp, FitField[] Fields)
{
    public double? this[int number] => Field(number)?.Values() is [var first, ..] ? first : null;

    public FitField? Field(int number) =>
        Array.FindIndex(Fields, field => field.Number == number && field.Developer is null) is >= 0 and var index
            ? Fields[index]
            : null;
}
