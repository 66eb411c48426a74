using System.Buffers;
using static Google.Protobuf.WireFormat;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Walks the fields of an encoded message that is known to be sound. Protobuf's own readers copy what they read.
/// </summary>
internal ref struct WireFields(ReadOnlySpan<byte> message)
{
    private ReadOnlySpan<byte> rest = message;
    private uint tag;

    /// <summary>The field with its tag.</summary>
    public ReadOnlySpan<byte> Whole { get; private set; }

    public ReadOnlySpan<byte> Bytes { get; private set; }

    public long Number { get; private set; }

    public static void Write(ArrayBufferWriter<byte> message, int field, ReadOnlySpan<byte> bytes)
    {
        message.WriteUnsigned(MakeTag(field, WireType.LengthDelimited));
        message.WriteUnsigned((ulong)bytes.Length);
        message.Write(bytes);
    }

    public readonly bool IsBytes(int field) => tag == MakeTag(field, WireType.LengthDelimited);

    public readonly bool IsNumber(int field) => tag == MakeTag(field, WireType.Varint);

    public bool MoveNext()
    {
        if (rest.IsEmpty)
        {
            return false;
        }

        var from = rest;
        tag = (uint)rest.ReadUnsigned();
        var type = GetTagWireType(tag);
        Number = type is WireType.Varint or WireType.LengthDelimited ? (long)rest.ReadUnsigned() : 0;
        var length = type switch
        {
            WireType.LengthDelimited => (int)Number,
            WireType.Fixed64 => sizeof(long),
            WireType.Fixed32 => sizeof(int),
            WireType.StartGroup => LengthOfGroup(rest),
            _ => 0,
        };
        Bytes = rest[..length];
        rest = rest[length..];
        Whole = from[..^rest.Length];
        return true;
    }

    // Only a field that we do not know can be a group.
    private static int LengthOfGroup(ReadOnlySpan<byte> bytes)
    {
        var fields = new WireFields(bytes);
        while (fields.MoveNext() && GetTagWireType(fields.tag) != WireType.EndGroup)
        {
        }

        return bytes.Length - fields.rest.Length;
    }
}
