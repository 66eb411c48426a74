using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Core;

/// <summary>
/// <c>studies/{study}/models/{model}/versions/{version}</c>, or without its version the model as a whole.
/// </summary>
/// <param name="Version">From 1.</param>
public sealed record ModelName(ResourceName Study, string Id, int? Version = null)
{
    /// <summary>Tells a stored model's name, well formed or not, from a built-in one's.</summary>
    public static bool IsStored(string name) => name.StartsWith("studies/", StringComparison.Ordinal);

    public static ModelName Parse(string text, string field = "name")
    {
        var parts = text.Split('/', 7);
        var version = parts switch
        {
            ["studies", _, "models", _] => (int?)null,
            ["studies", _, "models", _, "versions", var digits]
                when int.TryParse(digits, out var number) && number > 0 && digits == $"{number}" => number,
            _ => throw RefusalException.BadOption(
                field, $"The {field} is not valid. Use the form studies/ID/models/ID/versions/NUMBER."),
        };
        return new(ResourceName.NewStudy(parts[1], field), ResourceName.CheckId(parts[3], field), version);
    }

    /// <summary>The one check of who may use the stored models that a message names, at any depth.</summary>
    /// <param name="isUsable">Whether a study's models may be used: that differs for a caller and for a rule.</param>
    public static void RequireUsable(IMessage message, Predicate<ResourceName> isUsable, Func<RefusalException> refusal)
    {
        if (!NamesIn(message).All(name => isUsable(ResourceName.NewStudy(name.Split('/')[1], "model"))))
        {
            throw refusal();
        }
    }

    public override string ToString() => $"{Study}/models/{Id}{(Version is null ? "" : $"/versions/{Version}")}";

    // A rule inside a request is left to the check of its plan, which is stricter.
    private static IEnumerable<string> NamesIn(IMessage message) =>
        message is PredictionOptions options
            ? IsStored(options.Model) ? [options.Model] : []
            : message.Descriptor.Fields.InDeclarationOrder()
                .Where(field => field.FieldType is FieldType.Message && field.MessageType != Rule.Descriptor)
                .Select(field => field.Accessor.GetValue(message))
                .SelectMany(value => value as IEnumerable<IMessage> ?? (value is IMessage one ? [one] : []))
                .SelectMany(NamesIn);
}
