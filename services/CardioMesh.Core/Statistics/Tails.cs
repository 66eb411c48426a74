using MathNet.Numerics;

namespace CardioMesh.Core.Statistics;

/// <summary>The p of each statistic, taken from the tail itself so that a small one keeps its digits.</summary>
internal static class Tails
{
    public static double AboveZ(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;

    public static double BeyondT(double t, double freedom) => AboveF(t * t, 1, freedom);

    public static double AboveF(double f, double freedom, double errorFreedom) =>
        SpecialFunctions.BetaRegularized(errorFreedom / 2, freedom / 2, errorFreedom / (errorFreedom + freedom * f));

    public static double AboveChiSquared(double statistic, double freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2, statistic / 2);
}
