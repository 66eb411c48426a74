namespace CardioMesh.Spectral.Intervals;

/// <summary>How noise may fall with frequency: <c>Floor + (1 + (f / Corner)²)^-Order</c>.</summary>
/// <param name="Corner">Hz.</param>
/// <param name="Prior">Its probability before the data are seen.</param>
internal sealed record NoiseShape(double Corner, int Order, double Floor, double Prior)
{
    /// <summary>Breaths whose noise carries over for a breath or two are nearly white at these frequencies.</summary>
    private static readonly NoiseShape[] Breaths = [new(1, 1, 0, 0.48), new(0.05, 1, 0, 0.2), new(0.025, 1, 0, 0.06)];

    /// <summary>Drift, a noisy input as the body smooths it, and an output that the cart has smoothed.</summary>
    private static readonly NoiseShape[] Slow =
    [
        .. from corner in new[] { 0.001, 0.003, 0.006, 0.012 }
           from floor in new[] { 0.001, 0.01, 0.05, 0.2 }
           select new NoiseShape(corner, 1, floor, 0.22 / 16),
        .. from corner in new[] { 0.015, 0.025, 0.04 }
           from floor in new[] { 1e-6, 0.003, 0.05 }
           select new NoiseShape(corner, 6, floor, 0.04 / 9),
    ];

    public static IReadOnlyList<NoiseShape> All { get; } = [.. Breaths, .. Slow];

    public double At(double frequency) => Floor + Math.Pow(1 + Math.Pow(frequency / Corner, 2), -Order);
}
