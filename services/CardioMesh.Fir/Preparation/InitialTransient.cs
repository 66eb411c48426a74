namespace CardioMesh.Fir.Preparation;

/// <summary>
/// What is left of the time before the record, such as the rise from rest, as a sum of decaying exponentials. It has
/// died away within the response's length, so their time constants are shares of that.
/// </summary>
internal static class InitialTransient
{
    /// <summary>At 300 s they give 40, 20, 80 and 10 s. Each refines the curve of those before it.</summary>
    private static readonly double[] Shares = [2 / 15.0, 1 / 15.0, 4 / 15.0, 1 / 30.0];

    /// <summary>Time constants after which a term is 0. Denormal numbers would follow, which are slow.</summary>
    private const double Reach = 40;

    /// <summary>The most terms that this record can have.</summary>
    public static int MaxTerms(FirData data) => data.DependsOnEarlierInput
        ? Math.Clamp(data.Fitted.AsSpan().Count(true) - data.Order - 2, 0, Shares.Length)
        : 0;

    /// <summary>The terms on the grid, up to the row by which all have died away. They are 0 from there on.</summary>
    public static double[][] OnGrid(FirData data, int count)
    {
        var silentFrom = Array.IndexOf(data.Fitted, true) + (Reach + 1) * Shares.Max() * data.Order + 1;
        return Terms(data, count, (data.Grid with { Count = (int)Math.Min(silentFrom, data.Grid.Count) }).Times());
    }

    /// <summary>One column for each of the first terms, which is 1 at the first fitted row.</summary>
    public static double[][] Terms(FirData data, int count, double[] times)
    {
        var (start, span) = (data.Grid.TimeAt(Array.IndexOf(data.Fitted, true)), data.Order * data.Grid.Step);
        return Array.ConvertAll(Shares[..count], share => Array.ConvertAll(
            times, time => Math.Max(0, time - start) / (share * span) is < Reach and var age ? Math.Exp(-age) : 0));
    }
}
