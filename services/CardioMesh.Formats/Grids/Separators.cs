using CardioMesh.Formats.Cells;

namespace CardioMesh.Formats.Grids;

/// <summary>Finds what parts the cells of a text table.</summary>
internal static class Separators
{
    private const int LinesToTry = 400;

    // In order of preference, where two do equally well.
    private static readonly OrderedDictionary<char, string> Names =
        new() { ['\t'] = "tabs", [';'] = "semicolons", [','] = "commas", ['|'] = "bars", [' '] = "spaces" };

    public static string NameOf(char separator) => Names[separator];

    /// <summary>The separator that leaves the most whole numbers and times, and the fewest broken ones.</summary>
    public static char Detect(string head)
    {
        var lines = head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (lines is [['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared], ..] && Names.ContainsKey(declared))
        {
            return declared;
        }

        // A header has words, so a separator that is never near one is a decimal comma or part of a date.
        var wordy = lines.Where(line => line.Any(char.IsLetter)).ToList();
        var hasHeader = char.IsLetter(head.TrimStart().FirstOrDefault());
        var sample = lines.Length <= LinesToTry
            ? lines
            : [.. lines[..(LinesToTry / 4)], .. lines[^(LinesToTry * 3 / 4)..]];
        return Names.Keys
            .Where(separator => separator == '\t' || !hasHeader || wordy.Exists(line => line.Contains(separator)))
            .MaxBy(separator => sample.Sum(line => Score(line, separator)));
    }

    private static int Score(ReadOnlySpan<char> line, char separator)
    {
        var (score, start, isQuoted) = (0, 0, false);
        for (var i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == separator && !isQuoted))
            {
                score += Score(line[start..i].Trim().Trim('"')) + (i < line.Length && separator != ' ' ? 1 : 0);
                start = i + 1;
            }
            else if (line[i] == '"')
            {
                isQuoted = !isQuoted;
            }
        }

        return score;
    }

    private static int Score(ReadOnlySpan<char> cell) =>
        TimeText.TryParse(Cell.OfText(cell), out _) ? 4
        : cell.ContainsAnyInRange('0', '9') && cell.ContainsAny(",;\t|") ? -4
        : 0;
}
