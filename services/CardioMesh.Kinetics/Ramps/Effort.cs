using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>Whether a test went on to exhaustion, from the signs that Balady and others (2010) list.</summary>
public static class Effort
{
    public const string Maximal = "maximal", Uncertain = "uncertain", StoppedEarly = "stopped-early";

    /// <summary>No sign decides alone, so each moves the judgement by a step.</summary>
    internal static string Judge(RampPeaks peaks, bool plateau, double? age)
    {
        var signs = peaks switch
        {
            { HasExchangeRatio: false } => 1,
            { ExchangeRatio: >= 1.10 } => 2,
            { ExchangeRatio: >= 1.00 } => 1,
            _ => 0,
        };
        signs += plateau ? 1 : 0;
        signs += (peaks.HasHr ? peaks.Hr / PredictedMaxHr(age) : null) switch
        {
            >= 0.95 => 1,
            < 0.85 => -1,
            _ => 0,
        };
        return signs switch { >= 2 => Maximal, 1 => Uncertain, _ => StoppedEarly };
    }

    /// <summary>Tanaka, Monahan and Seals (2001).</summary>
    internal static double? PredictedMaxHr(double? age) => 208 - 0.7 * age;
}
