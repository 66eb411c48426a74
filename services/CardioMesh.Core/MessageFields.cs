using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Core;

/// <summary>Compares and combines messages of one type, field by field.</summary>
public static class MessageFields
{
    /// <summary>
    /// Unlike a message's own equality, this tells an optional field that is 0 from one that is unset.
    /// </summary>
    public static bool IsSameAs(this IMessage? one, IMessage? other) =>
        Equals(one, other) && (one is null || one.ToByteString() == other.ToByteString());

    public static IEnumerable<FieldDescriptor> SetFields(this IMessage message) =>
        message.FieldsThatDifferFrom(message.Descriptor.Parser.ParseFrom(ByteString.Empty));

    public static IEnumerable<FieldDescriptor> FieldsThatDifferFrom(this IMessage one, IMessage other) =>
        one.Descriptor.Fields.InDeclarationOrder().Where(field => !Equals(ValueOf(field, one), ValueOf(field, other)));

    /// <summary>Makes some fields as they are in another message, set or not. Lists are replaced, not joined.</summary>
    public static void CopyFields(this IMessage target, IMessage source, IEnumerable<FieldDescriptor> fields)
    {
        foreach (var field in fields.ToList())
        {
            field.Accessor.Clear(target);
            if (field.IsRepeated)
            {
                foreach (var item in (IList)field.Accessor.GetValue(source))
                {
                    ((IList)field.Accessor.GetValue(target)).Add(item);
                }
            }
            else if (ValueOf(field, source) is { } value)
            {
                field.Accessor.SetValue(target, value);
            }
        }
    }

    private static object? ValueOf(FieldDescriptor field, IMessage message) =>
        field.HasPresence && !field.Accessor.HasValue(message) ? null : field.Accessor.GetValue(message);
}
