namespace CardioMesh.Core.Statistics;

/// <summary>Holm's step-down correction, which holds the error rate of a whole family of tests.</summary>
public static class Holm
{
    /// <summary>The corrected p of each test, in the order given.</summary>
    public static double[] Adjust(IReadOnlyList<double> family)
    {
        var adjusted = new double[family.Count];
        var (remaining, floor) = (family.Count, 0.0);
        foreach (var (index, p) in family.Index().OrderBy(test => test.Item))
        {
            adjusted[index] = floor = Math.Clamp(remaining-- * p, floor, 1);
        }

        return adjusted;
    }
}
