namespace CardioMesh.Formats.Tables;

/// <summary>Counts the rows or lines that one warning is about.</summary>
internal sealed class RowTally(string noun = "row")
{
    private int first;

    public int Count { get; private set; }

    public void Add(int number) => first = Count++ == 0 ? number : first;

    public override string ToString() => Count == 1 ? $"{noun} {first}" : $"{noun} {first} and {Count - 1:N0} more";
}
