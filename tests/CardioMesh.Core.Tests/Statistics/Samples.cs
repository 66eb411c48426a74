namespace CardioMesh.Core.Tests.Statistics;

/// <summary>
/// The made-up samples that SciPy 1.10.1 was given. Each test names the function whose answer it holds.
/// </summary>
internal static class Samples
{
    public static readonly double[] A = [24.1, 31.5, 27.8, 35.2, 22.9, 29.4, 41.7, 26.3, 30.8];
    public static readonly double[] B = [33.6, 38.2, 29.9, 45.1, 36.4, 52.3, 34.8, 31.1, 40.6];
    public static readonly double[] C = [28.0, 30.2, 31.9, 39.4, 25.5, 37.7, 40.1, 27.2, 36.3];
    public static readonly double[] Tied = [3, 5, 5, 7, 8, 8, 8, 12];
    public static readonly double[] AlsoTied = [5, 8, 9, 9, 12, 12, 14, 8];

    /// <summary>Whole numbers from -10 to 10, far from normal and full of ties.</summary>
    public static double[] Wave(int count, double speed, double shift = 0) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Floor(10 * Math.Sin(speed * i * i) + 0.5) + shift)];

    public static void Refused(string reason, Func<object> test) =>
        Assert.Equal(reason, Assert.Throws<RefusalException>(test).Reason);
}
