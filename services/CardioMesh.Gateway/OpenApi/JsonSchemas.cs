using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;

namespace CardioMesh.Gateway.OpenApi;

/// <summary>JSON Schemas of messages, as transcoding writes them: proto3 JSON, but with int64 as numbers.</summary>
internal sealed class JsonSchemas(ProtoComments comments)
{
    /// <summary>Every message and enum that has been referred to, by its full name.</summary>
    public JsonObject Components { get; } = [];

    public JsonObject Of(FieldDescriptor field) => field switch
    {
        { IsMap: true } => new() { ["type"] = "object", ["additionalProperties"] = Of(field.MessageType.Fields[2]) },
        { IsRepeated: true } => new() { ["type"] = "array", ["items"] = ElementOf(field) },
        _ => ElementOf(field),
    };

    public JsonObject Of(MessageDescriptor message) => message.FullName switch
    {
        "google.protobuf.Timestamp" => Scalar("string", "date-time"),
        "google.protobuf.FieldMask" or "google.protobuf.Duration" => Scalar("string"),
        "google.protobuf.Any" =>
            new() { ["type"] = "object", ["properties"] = new JsonObject { ["@type"] = Scalar("string") } },
        _ => Reference(message, () => new()
        {
            ["type"] = "object",
            ["description"] = comments.Of(message),
            ["properties"] = new JsonObject(message.Fields.InDeclarationOrder().Select(PropertyOf)),
        }),
    };

    public static JsonObject Scalar(string type, string? format = null) =>
        format is null ? new() { ["type"] = type } : new() { ["type"] = type, ["format"] = format };

    private KeyValuePair<string, JsonNode?> PropertyOf(FieldDescriptor field)
    {
        var schema = Of(field);
        var others = field.RealContainingOneof?.Fields.Except([field]).Select(other => $"`{other.JsonName}`") ?? [];
        schema["description"] = comments.Of(field) + (others.Any() ? $" Excludes {string.Join(", ", others)}." : "");
        return new(field.JsonName, schema);
    }

    private JsonObject ElementOf(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message => Of(field.MessageType),
        FieldType.Enum => Of(field.EnumType),
        FieldType.String => Scalar("string"),
        FieldType.Bytes => Scalar("string", "byte"),
        FieldType.Bool => Scalar("boolean"),
        FieldType.Double => Scalar("number", "double"),
        FieldType.Float => Scalar("number", "float"),
        FieldType.Int32 or FieldType.SInt32 or FieldType.SFixed32 => Scalar("integer", "int32"),
        FieldType.UInt32 or FieldType.Fixed32 => Scalar("integer", "uint32"),
        FieldType.UInt64 or FieldType.Fixed64 => Scalar("integer", "uint64"),
        _ => Scalar("integer", "int64"),
    };

    private JsonObject Of(EnumDescriptor choices) => Reference(choices, () => new()
    {
        ["type"] = "string",
        ["description"] = comments.Of(choices)
            + string.Concat(choices.Values.Select(value => $"\n- `{value.Name}`: {comments.Of(value)}")),
        ["enum"] = new JsonArray([.. choices.Values.Select(value => (JsonNode)value.Name)]),
    });

    private JsonObject Reference(DescriptorBase type, Func<JsonObject> define)
    {
        // The name is taken first, since a message may hold itself.
        if (Components.TryAdd(type.FullName, null))
        {
            Components[type.FullName] = define();
        }

        return new() { ["$ref"] = $"#/components/schemas/{type.FullName}" };
    }
}
