namespace CardioMesh.Fir.Regression;

/// <summary>100 (1 - |y - ŷ| / |y - mean y|): 100 for a perfect fit, and 0 for one no better than the mean.</summary>
internal static class FitPercent
{
    /// <param name="rows">Which count. Default: all.</param>
    public static double Of(double[] truth, double[] estimate, bool[]? rows = null)
    {
        var mean = truth.Where((_, i) => rows?[i] != false).Average();
        var (error, spread) = (0.0, 0.0);
        for (var i = 0; i < truth.Length; i++)
        {
            if (rows?[i] != false)
            {
                error += (truth[i] - estimate[i]) * (truth[i] - estimate[i]);
                spread += (truth[i] - mean) * (truth[i] - mean);
            }
        }

        return 100 * (1 - Math.Sqrt(error / spread));
    }
}
