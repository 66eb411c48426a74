using CardioMesh.Core;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Gateway.Resources;

/// <summary>Partial updates, as Google's API guide has them (AIP-134).</summary>
internal static class UpdateMask
{
    /// <summary>
    /// Copies the masked fields onto the stored message. A masked field that the update leaves unset is cleared.
    /// </summary>
    /// <param name="changeable">The paths that a caller may name.</param>
    public static void Apply(FieldMask mask, IMessage update, IMessage stored, IReadOnlyList<string> changeable)
    {
        foreach (var path in mask.Paths)
        {
            if (!changeable.Contains(path))
            {
                throw RefusalException.BadOption(
                    "update_mask", $"'{path}' cannot be changed. Choose from: {string.Join(", ", changeable)}.");
            }

            Copy(path.Split('.'), update, stored);
        }
    }

    private static void Copy(ReadOnlySpan<string> path, IMessage? from, IMessage to)
    {
        var field = to.Descriptor.FindFieldByName(path[0]);
        if (path.Length > 1)
        {
            var child = (IMessage?)field.Accessor.GetValue(to) ?? field.MessageType.Parser.ParseFrom(ByteString.Empty);
            Copy(path[1..], from is null ? null : (IMessage?)field.Accessor.GetValue(from), child);
            field.Accessor.SetValue(to, child);
        }
        else if (from is null)
        {
            field.Accessor.Clear(to);
        }
        else
        {
            to.CopyFields(from, [field]);
        }
    }
}
