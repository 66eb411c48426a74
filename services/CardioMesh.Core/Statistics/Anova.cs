using System.Numerics.Tensors;

namespace CardioMesh.Core.Statistics;

/// <summary>An analysis of variance with one factor.</summary>
/// <param name="Sphericity">
/// Greenhouse and Geisser's epsilon for repeated measures, and 1 for independent groups.
/// </param>
public sealed record Anova(double F, int DegreesOfFreedom, int ErrorDegreesOfFreedom, double Sphericity = 1)
{
    public double P => Tails.AboveF(F, DegreesOfFreedom, ErrorDegreesOfFreedom);

    /// <summary>The p that holds also where the differences between conditions have unequal variances.</summary>
    public double CorrectedP => Tails.AboveF(F, Sphericity * DegreesOfFreedom, Sphericity * ErrorDegreesOfFreedom);

    public double PartialEtaSquared => F * DegreesOfFreedom / (F * DegreesOfFreedom + ErrorDegreesOfFreedom);

    /// <summary>For independent groups of equal variance.</summary>
    public static Anova OneWay(IReadOnlyList<double[]> groups)
    {
        const string test = "The one-way ANOVA";
        if (groups.Count < 2)
        {
            throw Sample.TooFew($"{test} needs 2 or more groups and has {groups.Count}.");
        }

        groups.ToList().ForEach(group => Sample.Require(group, 1, test));
        double[] all = [.. groups.SelectMany(group => group)];
        Sample.Require(all, groups.Count + 1, test);

        var (mean, freedom, errorFreedom) = (Sample.Mean(all), groups.Count - 1, all.Length - groups.Count);
        var between = groups.Sum(group => group.Length * Math.Pow(Sample.Mean(group) - mean, 2)) / freedom;
        var within = groups.Sum(group => Sample.Scatter(group)) / errorFreedom;
        Sample.RequireSpread(within, test);
        return new(between / within, freedom, errorFreedom);
    }

    /// <param name="conditions">For each condition, the values of the same subjects in the same order.</param>
    public static Anova RepeatedMeasures(IReadOnlyList<double[]> conditions)
    {
        const string test = "The repeated-measures ANOVA";
        Sample.RequireRepeated(conditions, test);
        var (subjects, freedom) = (conditions[0].Length, conditions.Count - 1);
        var residuals = conditions.Select(condition => Sample.Centred(condition)).ToArray();
        for (var subject = 0; subject < subjects; subject++)
        {
            var level = residuals.Average(condition => condition[subject]);
            Array.ForEach(residuals, condition => condition[subject] -= level);
        }

        var error = residuals.Sum(condition => TensorPrimitives.SumOfSquares<double>(condition));
        var errorFreedom = freedom * (subjects - 1);
        Sample.RequireSpread(error / errorFreedom, test, conditions.Max(condition => condition.Max(Math.Abs)));

        var between = subjects * Sample.Variance([.. conditions.Select(condition => Sample.Mean(condition))]);
        var products = residuals.Sum(
            one => residuals.Sum(other => Math.Pow(TensorPrimitives.Dot<double>(one, other), 2)));
        return new(
            between / (error / errorFreedom), freedom, errorFreedom, Math.Min(1, error * error / (freedom * products)));
    }
}
