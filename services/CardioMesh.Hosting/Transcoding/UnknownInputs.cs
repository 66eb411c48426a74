using System.Buffers;
using System.Text;
using System.Text.Json;
using CardioMesh.Core;
using Google.Protobuf.Reflection;

namespace CardioMesh.Hosting.Transcoding;

/// <summary>The query parameters and JSON fields of one request that fill no field of its message.</summary>
internal sealed class UnknownInputs
{
    // Together they keep the header under 2 KB, since proxies commonly allow 4 KB for all of a response's headers.
    private const int MaxNames = 10;
    private const int MaxEntryLength = 160;

    private readonly List<string> found = [];

    // The same mistake in every element of a list is named once.
    private readonly HashSet<(MessageDescriptor?, string)> seen = [];
    private ReadOnlySequence<byte> body;

    /// <summary>Printable ASCII, in which commas only separate the names. Null if everything is known.</summary>
    public string? Warning => found.Count == 0
        ? null
        : string.Join(", ", found.Count > MaxNames ? [.. found[..MaxNames], "and more"] : found);

    public void AddQueryParameter(string name) => Add(null, "unknown query parameter ", name);

    public void AddFieldsOf(ReadOnlySequence<byte> json, MessageDescriptor type)
    {
        var start = new SequenceReader<byte>(json);
        start.IsNext(Encoding.UTF8.Preamble, advancePast: true);
        var reader = new Utf8JsonReader(body = start.UnreadSequence);
        try
        {
            reader.Read();
            ReadValue(ref reader, type, "");
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException)
        {
            // Transcoding reads the same bytes next, and refuses them.
        }
    }

    // GetString would throw for bytes that are not UTF-8, which transcoding lets through in a name.
    private static string NameAt(ref Utf8JsonReader reader) =>
        reader.ValueIsEscaped ? reader.GetString()!
        : reader.HasValueSequence ? Encoding.UTF8.GetString(reader.ValueSequence)
        : Encoding.UTF8.GetString(reader.ValueSpan);

    private void ReadValue(ref Utf8JsonReader reader, MessageDescriptor type, string path)
    {
        if (reader.TokenType is JsonTokenType.StartArray)
        {
            for (var index = 0; reader.Read() && reader.TokenType is not JsonTokenType.EndArray; index++)
            {
                ReadValue(ref reader, type, $"{path}[{index}]");
            }
        }
        else if (reader.TokenType is JsonTokenType.StartObject)
        {
            ReadFields(ref reader, type, path is "" ? "" : $"{path}.");
        }
    }

    private void ReadFields(ref Utf8JsonReader reader, MessageDescriptor type, string prefix)
    {
        while (reader.Read() && reader.TokenType is JsonTokenType.PropertyName)
        {
            var name = NameAt(ref reader);
            var field = HttpBinding.FieldOf(type, name);
            reader.Read();
            if (field is null)
            {
                Add(type, $"unknown field {prefix}", name);
            }
            else if (HttpBinding.ObjectTypeOf(field) is { } inner)
            {
                ReadValue(ref reader, inner, prefix + name);
            }
            else if (field.FieldType is FieldType.Double && reader.TokenType is JsonTokenType.StartArray
                && body.Slice(reader.Position).PositionOf((byte)']') is { } end)
            {
                // Samples are nearly all of a large body, and finding their end is far cheaper than reading them.
                reader = new(body.Slice(end), isFinalBlock: true, reader.CurrentState);
                reader.Read();
            }

            reader.Skip();
        }
    }

    private void Add(MessageDescriptor? owner, string prefix, string name)
    {
        if (found.Count <= MaxNames && seen.Add((owner, name)))
        {
            var entry = prefix + Uri.EscapeDataString(name.AsSpan(0, Math.Min(name.Length, MaxEntryLength)));
            found.Add(entry.Length > MaxEntryLength ? $"{entry[..MaxEntryLength]}..." : entry);
        }
    }
}
