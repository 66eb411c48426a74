using Google.Api;
using Google.Protobuf.Reflection;

namespace CardioMesh.Core;

/// <summary>One JSON route of an RPC, and which part of an HTTP request fills which field.</summary>
public sealed record HttpBinding(MethodDescriptor Method, HttpRule Rule)
{
    /// <summary>Such as <c>/v1/{parent=studies/*}/subjects</c>.</summary>
    public string Template => $"{Rule.Get}{Rule.Post}{Rule.Patch}{Rule.Put}{Rule.Delete}";

    /// <summary>Null for a route that takes no body.</summary>
    public MessageDescriptor? Body => Rule.Body is "*" ? Method.InputType : FindField(Rule.Body)?.MessageType;

    /// <summary>A message's field, by its name in the proto or in JSON.</summary>
    public static FieldDescriptor? FieldOf(MessageDescriptor message, string name) =>
        message.Fields.InDeclarationOrder().FirstOrDefault(field => field.JsonName == name || field.Name == name);

    /// <summary>The message whose fields are the keys of a field's JSON object. Null for any other field.</summary>
    public static MessageDescriptor? ObjectTypeOf(FieldDescriptor field) =>
        field is { FieldType: FieldType.Message, IsMap: false, MessageType.File.Package: not "google.protobuf" }
            ? field.MessageType
            : null;

    /// <param name="path">Such as <c>subject.name</c>, from the request message.</param>
    public FieldDescriptor? FindField(string path)
    {
        FieldDescriptor? field = null;
        var message = Method.InputType;
        foreach (var name in path.Split('.'))
        {
            field = message is null ? null : FieldOf(message, name);
            message = field?.FieldType is FieldType.Message ? field.MessageType : null;
        }

        return field;
    }

    /// <summary>The query fills only the fields that neither the path nor the body does.</summary>
    public bool TakesQueryParameter(string name) =>
        Rule.Body is not "*"
        && Rule.Body != name.Split('.')[0]
        && !Template.Contains($"{{{name}=", StringComparison.Ordinal)
        && FindField(name) is not null;
}
