using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Statistics;

/// <summary>
/// The fewest subjects with which a two-sided t test reaches a power, by the noncentral t distribution.
/// </summary>
/// <param name="Count">In each of the two groups, or the number of pairs.</param>
/// <param name="Power">The power that this count gives, which is at least that asked for.</param>
public sealed record SampleSize(int Count, double Power)
{
    public const double UsualPower = 0.8;
    public const double UsualAlpha = 0.05;

    /// <param name="effectSize">The difference over the standard deviation within a group.</param>
    public static SampleSize ForTwoGroups(double effectSize, double power = UsualPower, double alpha = UsualAlpha) =>
        Find(groups: 2, effectSize, power, alpha);

    /// <param name="effectSize">The mean of the differences over their standard deviation.</param>
    public static SampleSize ForPairs(double effectSize, double power = UsualPower, double alpha = UsualAlpha) =>
        Find(groups: 1, effectSize, power, alpha);

    private static SampleSize Find(int groups, double effectSize, double power, double alpha)
    {
        OptionCheck.Within("effect_size", Math.Abs(effectSize), 0.01, 20);
        OptionCheck.Within("power", power, 0.1, 0.9999);
        OptionCheck.Within("alpha", alpha, 1e-6, 0.5);

        var (tooFew, enough) = (1, 2);
        while (PowerOf(enough) < power)
        {
            (tooFew, enough) = (enough, 2 * enough);
        }

        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            (tooFew, enough) = PowerOf(middle) < power ? (middle, enough) : (tooFew, middle);
        }

        return new(enough, PowerOf(enough));

        double PowerOf(int count) => PowerAt(effectSize * effectSize * count / groups, groups * (count - 1.0), alpha);
    }

    /// <summary>The square of a noncentral t is a Poisson mixture of central F distributions.</summary>
    private static double PowerAt(double noncentrality, double freedom, double alpha)
    {
        var critical = Beta.InvCDF(freedom / 2, 0.5, alpha);
        var mean = noncentrality / 2;
        var terms = (int)(mean + 10 * Math.Sqrt(mean) + 20);
        return Math.Min(1, Enumerable.Range(0, terms).Sum(
            j => Poisson.PMF(mean, j) * SpecialFunctions.BetaRegularized(freedom / 2, 0.5 + j, critical)));
    }
}
