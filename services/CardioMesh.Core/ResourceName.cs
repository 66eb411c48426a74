using System.Text.RegularExpressions;

namespace CardioMesh.Core;

/// <summary>
/// The name of a study, a subject or a recording: <c>studies/{study}/subjects/{subject}/recordings/{recording}</c>, or
/// a leading part of that. Its ids are safe in a URL and as file names.
/// </summary>
public sealed partial record ResourceName
{
    private static readonly string[] Collections = ["studies", "subjects", "recordings"];

    private readonly string text;

    private ResourceName(string text, ResourceName? parent)
    {
        this.text = text;
        Parent = parent;
        Depth = parent is null ? 1 : parent.Depth + 1;
    }

    /// <summary>Null for a study.</summary>
    public ResourceName? Parent { get; }

    public ResourceName Study => Parent?.Study ?? this;

    /// <summary>The subject that this is or belongs to; null for a study.</summary>
    public ResourceName? Subject => IsRecording ? Parent : IsStudy ? null : this;

    /// <summary>Its last part.</summary>
    public string Id => text[(text.LastIndexOf('/') + 1)..];

    public bool IsStudy => Depth == 1;

    public bool IsRecording => Depth == 3;

    private int Depth { get; }

    public static ResourceName NewStudy(string id, string field) => new($"{Collections[0]}/{CheckId(id, field)}", null);

    public static ResourceName ParseStudy(string? text, string field = "name") => Parse(text, field, 1, 1);

    public static ResourceName ParseSubject(string? text, string field = "name") => Parse(text, field, 2, 2);

    public static ResourceName ParseRecording(string? text, string field = "name") => Parse(text, field, 3, 3);

    public static ResourceName ParseAny(string? text, string field = "parent") => Parse(text, field, 1, 3);

    /// <summary>Checks the id of a resource, or of a source, a site or a rule, and returns it.</summary>
    public static string CheckId(string id, string field) => IdPattern().IsMatch(id) ? id : throw BadId(id, field);

    /// <summary>A study's subject, or a subject's recording.</summary>
    public ResourceName Child(string id, string field) =>
        new($"{text}/{Collections[Depth]}/{CheckId(id, field)}", this);

    public override string ToString() => text;

    private static ResourceName Parse(string? text, string field, int minDepth, int maxDepth)
    {
        // Spans, because a name is parsed for every batch.
        var whole = text.AsSpan();
        Span<Range> parts = stackalloc Range[2 * Collections.Length + 1];
        var (depth, unpaired) = Math.DivRem(whole.Split(parts, '/'), 2);
        var isWellFormed = unpaired == 0 && depth >= minDepth && depth <= maxDepth;
        for (var level = 0; isWellFormed && level < depth; level++)
        {
            isWellFormed = whole[parts[2 * level]].SequenceEqual(Collections[level]);
        }

        if (!isWellFormed)
        {
            var form = string.Join('/', Collections[..maxDepth].Select(collection => $"{collection}/ID"));
            throw RefusalException.BadOption(
                field,
                $"'{Shortened(whole)}' is not a valid {field}. "
                + $"Use the form {form}{(minDepth < maxDepth ? ", or a leading part of it" : "")}.");
        }

        ResourceName? name = null;
        for (var level = 0; level < depth; level++)
        {
            var id = parts[2 * level + 1];
            name = IdPattern().IsMatch(whole[id]) ? new(text![..id.End], name) : throw BadId(whole[id], field);
        }

        return name!;
    }

    private static RefusalException BadId(ReadOnlySpan<char> id, string field) =>
        RefusalException.BadOption(
            field,
            $"'{Shortened(id)}' is not a valid {field}. Use 1 to 63 letters, digits, '.', '_' or '-', "
            + "starting with a letter or digit.");

    private static string Shortened(ReadOnlySpan<char> text) => text.Length <= 250 ? $"{text}" : $"{text[..250]}...";

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,62}\z")]
    private static partial Regex IdPattern();
}
