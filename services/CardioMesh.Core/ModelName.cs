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

    public override string ToString() => $"{Study}/models/{Id}{(Version is null ? "" : $"/versions/{Version}")}";
}
