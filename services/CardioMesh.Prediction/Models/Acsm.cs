namespace CardioMesh.Prediction.Models;

/// <summary>The American College of Sports Medicine's equations for steady walking and running.</summary>
internal static class Acsm
{
    /// <summary>The mL of oxygen that yield 1 kcal.</summary>
    public const double OxygenPerKcal = 200;

    private const double Rest = 3.5;

    /// <summary>In km/h, which is 134 m/min.</summary>
    private const double RunningFrom = 8;

    /// <summary>In mL/kg/min. The equations do not cover descents, which count as level.</summary>
    /// <param name="speed">In km/h.</param>
    /// <param name="grade">In percent.</param>
    public static double Vo2(double speed, double grade)
    {
        var (metresPerMinute, rise) = (speed * 1000 / 60, Math.Max(grade, 0) / 100);
        return Rest + metresPerMinute * (speed < RunningFrom ? 0.1 + 1.8 * rise : 0.2 + 0.9 * rise);
    }
}
