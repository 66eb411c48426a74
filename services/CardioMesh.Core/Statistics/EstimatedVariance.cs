namespace CardioMesh.Core.Statistics;

/// <summary>A variance that was itself estimated from data, with the degrees of freedom that say how well.</summary>
public readonly record struct EstimatedVariance(double Value, double DegreesOfFreedom)
{
    public double StandardError => Math.Sqrt(Value);

    /// <summary>
    /// The variance of a sum of independent parts, with Welch and Satterthwaite's degrees of freedom.
    /// </summary>
    public static EstimatedVariance operator +(EstimatedVariance one, EstimatedVariance other)
    {
        var sum = one.Value + other.Value;
        var share = sum > 0 ? one.Value / sum : 1;
        return new(
            sum, 1 / (share * share / one.DegreesOfFreedom + (1 - share) * (1 - share) / other.DegreesOfFreedom));
    }
}
