namespace CardioMesh.Tilt.Search;

/// <summary>The samples that a fit learns from: First to End, less the held-out ones. Each end is exclusive.</summary>
internal readonly record struct Rows(int First, int End, int HeldFrom, int HeldTo)
{
    public const int FoldCount = 10;

    public int Count => End - First - (HeldTo - HeldFrom);

    public static Rows All(int first, int end) => new(first, end, end, end);

    /// <summary>Contiguous, the first ones a sample longer where they cannot be equal.</summary>
    public static Rows[] Folds(int first, int end)
    {
        var (size, longer) = Math.DivRem(end - first, FoldCount);
        return [.. Enumerable.Range(0, FoldCount).Select(fold => new Rows(first, end, Start(fold), Start(fold + 1)))];

        int Start(int fold) => first + fold * size + Math.Min(fold, longer);
    }

    /// <param name="running">Element k is the sum of the terms before sample k.</param>
    public double SumOf(ReadOnlySpan<double> running) =>
        running[End] - running[HeldTo] + (running[HeldFrom] - running[First]);
}
