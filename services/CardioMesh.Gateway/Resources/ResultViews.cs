using System.Collections;
using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Gateway.Resources;

/// <summary>Cuts a result down to its findings, by reflection, so that a new analysis needs no code here.</summary>
internal static class ResultViews
{
    /// <summary>A longer list is a curve or a log.</summary>
    private const int MaxItems = 64;

    public static ResultView Check(ResultView view) => Enum.IsDefined(view)
        ? view
        : throw RefusalException.BadOption("view", $"This server does not know view {view}. Upgrade it.");

    /// <summary>Changes the result itself.</summary>
    public static Result In(this Result result, ResultView view)
    {
        result.Abridged = view == ResultView.Basic && Abridge(result) > 0;
        return result;
    }

    /// <returns>The number of fields that were left out.</returns>
    private static int Abridge(IMessage message) =>
        message.Descriptor.Fields.InDeclarationOrder().Sum(field => Abridge(message, field));

    private static int Abridge(IMessage message, FieldDescriptor field)
    {
        var value = field.Accessor.GetValue(message);
        if (value is ByteString { IsEmpty: false } or ICollection { Count: > MaxItems }
            && field.Name is not ("warnings" or "notices"))
        {
            field.Accessor.Clear(message);
            return 1;
        }

        return (value as IList ?? new[] { value }).OfType<IMessage>().Sum(Abridge);
    }
}
