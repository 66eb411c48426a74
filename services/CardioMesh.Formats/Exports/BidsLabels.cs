namespace CardioMesh.Formats.Exports;

/// <summary>Turns ids into BIDS labels, which hold letters and digits alone, and keeps different ids apart.</summary>
internal sealed class BidsLabels
{
    private const int MaxLength = 40;

    private readonly Dictionary<string, string> labels = [];
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public string Of(string id)
    {
        if (!labels.TryGetValue(id, out var label))
        {
            var plain = string.Concat(id.Where(char.IsAsciiLetterOrDigit).Take(MaxLength).DefaultIfEmpty('x'));
            labels[id] =
                label = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? plain : $"{plain}x{n}").First(taken.Add);
        }

        return label;
    }
}
