using System.Collections;
using System.Runtime.CompilerServices;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>The numbers of one column, and what their spellings say about the decimal mark.</summary>
internal sealed class NumberColumn
{
    private readonly BitArray doubtfulPoints = new(0);
    private readonly BitArray doubtfulCommas = new(0);
    private int forms;

    public SampleBuffer Values { get; } = new();

    public int Count { get; private set; }

    /// <summary>The first number such as 1,234, for a message.</summary>
    public (int RowNumber, double Value) FirstDoubt { get; private set; }

    public bool Has(NumberForm form) => (forms & (1 << (int)form)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int row, double value, NumberForm form, int rowNumber)
    {
        Values[row] = value;
        Count++;
        forms |= 1 << (int)form;
        if (form >= NumberForm.DoubtfulPoint)
        {
            NoteDoubt(row, form, rowNumber);
        }
    }

    public void KeepRows(int count)
    {
        Values.Truncate(count);
        Count = Values.Extent().Count;
    }

    /// <summary>Whether numbers like 987 stand beside ones like 1,012 that as decimals would be far smaller.</summary>
    public bool StraddlesThousand(NumberForm doubt)
    {
        var sure = Values.SortedSample(row => IsDoubtful(row, doubt) ? double.NaN : Math.Abs(Values[row]));
        var doubtful = SizesOf(doubt);
        return sure is [.., >= 100 and < 1000 and var largest] && largest > 30 * doubtful[0] && largest > doubtful[^1];
    }

    /// <summary>The median of the doubtful numbers, read as decimals.</summary>
    public double TypicalOf(NumberForm doubt)
    {
        var sizes = SizesOf(doubt);
        return sizes[sizes.Count / 2];
    }

    /// <summary>Reads the doubtful numbers again, with their mark parting thousands.</summary>
    public void TakeAsThousands(NumberForm doubt)
    {
        for (var row = 0; row < Values.Length; row++)
        {
            if (IsDoubtful(row, doubt))
            {
                Values[row] = Math.Round(Values[row] * 1000);
            }
        }
    }

    private void NoteDoubt(int row, NumberForm doubt, int rowNumber)
    {
        var rows = RowsOf(doubt);
        if (row >= rows.Length)
        {
            FirstDoubt = FirstDoubt == default ? (rowNumber, Values[row]) : FirstDoubt;
            rows.Length = (int)Math.Min(2L * row + 64, int.MaxValue);
        }

        rows[row] = true;
    }

    private List<double> SizesOf(NumberForm doubt) =>
        Values.SortedSample(row => IsDoubtful(row, doubt) ? Math.Abs(Values[row]) : double.NaN);

    private bool IsDoubtful(int row, NumberForm doubt) => row < RowsOf(doubt).Length && RowsOf(doubt)[row];

    private BitArray RowsOf(NumberForm doubt) => doubt == NumberForm.DoubtfulPoint ? doubtfulPoints : doubtfulCommas;
}
