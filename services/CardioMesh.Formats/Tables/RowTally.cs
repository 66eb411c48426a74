namespace CardioMesh.Formats.Tables;

/// <summary>Counts the rows that one warning is about.</summary>
internal sealed class RowTally
{
    public int Count { get; private set; }

    public int First { get; private set; }

    public void Add(int rowNumber) => First = Count++ == 0 ? rowNumber : First;

    public override string ToString() => Count == 1 ? $"row {First}" : $"row {First} and {Count - 1:N0} more";
}
