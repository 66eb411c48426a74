namespace CardioMesh.Analyses;

/// <summary>Short names that say which input a figure shows.</summary>
public static class InputNames
{
    /// <summary>
    /// Each input's name without folder or extension. Where two share one, all get as many folders as tell them apart,
    /// and those that still share one get their extensions, and then numbers.
    /// </summary>
    public static Dictionary<string, string> Of(IEnumerable<string> inputs)
    {
        var parts = inputs.Distinct().ToDictionary(input => input, PartsOf);
        var most = parts.Values.Max(path => path.Length);
        var depth = Enumerable.Range(1, most).First(depth => CountAt(depth) == CountAt(most));
        var shared = parts.Keys.CountBy(input => NameOf(input, depth), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return parts.Keys.ToDictionary(input => input, input =>
        {
            var name = NameOf(input, depth);
            name += shared[name] > 1 ? Path.GetExtension(input).Replace('.', '-') : "";
            return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name}-{n}").First(taken.Add);
        });

        string NameOf(string input, int depth) => string.Join('-', parts[input].TakeLast(depth));

        int CountAt(int depth) => parts.Values
            .Select(path => string.Join('/', path.TakeLast(depth)))
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Count();
    }

    private static string[] PartsOf(string input) =>
    [
        .. (input is "" ? "" : Path.GetDirectoryName(Path.GetFullPath(input)) ?? "")
            .Split(['/', '\\', ':'], StringSplitOptions.RemoveEmptyEntries),
        Path.GetFileNameWithoutExtension(input),
    ];
}
