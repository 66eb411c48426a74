namespace CardioMesh.Tilt.Models;

/// <summary>
/// The static maps in front of the linear models (Sarabadani Tafreshi et al. 2017, equations 1 and 5).
/// </summary>
public static class TableInputs
{
    public const string Angle = "angle";
    public const string Stepping = "stepping";
    public const string Fes = "fes";

    /// <summary>The share of the greatest tolerated current that is ever applied.</summary>
    public const double FesSafety = 0.8;

    public static IReadOnlyList<string> All { get; } = [Angle, Stepping, Fes];

    /// <summary>0 when supine, a half at 40 degrees and about 1 when upright.</summary>
    public static double Sigmoid(double degrees) => 1.04438 * (Logistic(degrees) - Logistic(0));

    /// <summary>In the unit of the two thresholds.</summary>
    /// <param name="level">From 0 to 1.</param>
    /// <param name="least">The least current that makes the muscle contract.</param>
    /// <param name="greatest">The greatest that the subject tolerates.</param>
    public static double FesCurrent(double level, double least, double greatest) =>
        least + level * (FesSafety * greatest - least);

    /// <summary>The inverse of <see cref="FesCurrent"/>.</summary>
    public static double FesLevel(double current, double least, double greatest) =>
        (current - least) / (FesSafety * greatest - least);

    private static double Logistic(double degrees) => 1 / (1 + Math.Exp(-0.0957 * (degrees - 40)));
}
