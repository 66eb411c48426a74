using System.Text.RegularExpressions;

namespace CardioMesh.Formats.Grids;

/// <summary>Text whose columns are lined up with spaces. A unit in brackets stays with the name before it.</summary>
internal sealed partial class SpacedGrid(TextFile text, Grid lines) : Grid
{
    private readonly List<Range> cells = [];

    public override string Layout => $"{text.EncodingName} text, separated by spaces";

    public override char? Separator => ' ';

    public override bool EndsAbruptly => lines.EndsAbruptly;

    // The text has no tabs to speak of, so each of these rows is one line.
    public static T Read<T>(TextFile text, Func<Grid, T> read) =>
        DelimitedGrid.Read(text, '\t', lines => read(new SpacedGrid(text, lines)));

    public override bool NextSheet() => lines.NextSheet();

    public override bool NextRow()
    {
        if (!lines.NextRow())
        {
            return false;
        }

        cells.Clear();
        var line = lines[0].Text;
        foreach (var word in Word().EnumerateMatches(line))
        {
            var end = word.Index + word.Length;
            var isUnit = line[word.Index] is '(' or '[' && cells.Count > 0 && line[cells[^1]] is not [.., ')' or ']'];
            if (isUnit)
            {
                cells[^1] = cells[^1].Start..end;
            }
            else if (cells.Count < MaxWidth)
            {
                cells.Add(word.Index..end);
            }
        }

        (RowNumber, Width) = (lines.RowNumber, cells.Count);
        return true;
    }

    protected override Cell CellAt(int column) => Cell.OfText(lines[0].Text[cells[column]].Trim('"'));

    [GeneratedRegex("\"[^\"]{0,1024}\"|[^ ]+")]
    private static partial Regex Word();
}
