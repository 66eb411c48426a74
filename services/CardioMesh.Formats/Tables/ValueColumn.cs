using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>Collects the cells of a column other than time.</summary>
internal sealed class ValueColumn(int index, ColumnLabel label, ColumnKind kind)
{
    private const int MaxStrayLabels = 1000;

    private readonly bool holdsNumbers = kind is not (ColumnKind.Subject or >= ColumnKind.Events);
    private (int RowNumber, string Text) firstText;
    private int texts;
    private string lastLabel = "";

    public int Index { get; } = index;

    public ColumnLabel Label { get; } = label;

    public ColumnKind Kind { get; } = kind;

    public NumberColumn Numbers { get; } = new();

    /// <summary>The rows at which the column's text changes.</summary>
    public List<(int Row, string Text)> Labels { get; } = [];

    /// <summary>A column that is mostly text is not a channel, unless its header says so.</summary>
    public bool IsChannel =>
        Numbers.Count > 0 && (2 * Numbers.Count >= Labels.Count || Synonyms.ChannelOf(Label) is not null);

    /// <summary>
    /// Other text may be a name, so it is kept only under a marker's header or among the names of phases.
    /// </summary>
    public bool IsMarkers =>
        Kind is not (ColumnKind.Values or ColumnKind.Subject)
        || (Numbers.Count == 0 && Labels.Exists(entry => PhaseWords.NamesPhase(entry.Text)));

    public string? Warning => texts > 0 && !IsMarkers && (IsChannel || Synonyms.ChannelOf(Label) is not null)
        ? $"Row {firstText.RowNumber}, column '{Label.Text}': '{firstText.Text}' is not a number, and is "
            + $"taken as missing{AndMore(texts - 1)}."
        : null;

    public static string AndMore(int count) => count > 0 ? $", like {count:N0} more in that column" : "";

    /// <summary>Takes its cell of the grid's current row.</summary>
    public void Read(Grid grid, int row)
    {
        if (holdsNumbers && NumberText.TryParseUsual(grid.RawText(Index), out var value, out var form))
        {
            Numbers.Set(row, value, form, grid.RowNumber);
        }
        else
        {
            ReadAny(grid, row);
        }
    }

    private void ReadAny(Grid grid, int row)
    {
        var rowNumber = grid.RowNumber;
        var cell = grid[Index];
        if (cell.IsEmpty)
        {
            lastLabel = Kind == ColumnKind.Events ? "" : lastLabel;
        }
        else if (Kind == ColumnKind.Subject)
        {
            CheckSubject(cell.ToString(), rowNumber);
        }
        else if (Kind >= ColumnKind.Events)
        {
            ReadLabel(cell, row);
        }
        else if (cell.Kind == CellKind.Number)
        {
            Numbers.Set(row, cell.Number, NumberForm.Unmarked, rowNumber);
        }
        else if (NumberText.TryParse(cell.Text, out var value, out var form)
            || NumberText.TryParse(WithoutUnit(cell.Text), out value, out form))
        {
            Numbers.Set(row, value, form, rowNumber);
        }
        else
        {
            firstText = texts++ == 0 ? (rowNumber, Unreadable.Excerpt(cell.ToString())) : firstText;
            if (Kind == ColumnKind.Phases || Labels.Count < MaxStrayLabels)
            {
                ReadLabel(cell, row);
            }
        }
    }

    private void CheckSubject(string subject, int rowNumber) =>
        lastLabel = lastLabel.Length == 0 || subject.Equals(lastLabel, StringComparison.OrdinalIgnoreCase)
            ? subject
            : throw Unreadable.Ambiguous(
                $"Row {rowNumber}: column '{Label.Text}' changes, so the table holds several people. "
                + "Save a file for each.");

    private ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text) =>
        text.EndsWith(Label.Unit, StringComparison.OrdinalIgnoreCase) ? text[..^Label.Unit.Length].TrimEnd() : [];

    private void ReadLabel(Cell cell, int row)
    {
        if (Kind != ColumnKind.ExactEvents && cell.Kind == CellKind.Text && cell.Text.SequenceEqual(lastLabel))
        {
            return;
        }

        var text = cell.ToString();
        var isNew = !text.Equals(lastLabel, StringComparison.OrdinalIgnoreCase);
        if (Kind == ColumnKind.ExactEvents || (isNew && text != "0" && !Placeholders.Contains(text)))
        {
            Labels.Add((row, FormulaGuard.Remove(text)));
        }

        lastLabel = text;
    }
}
