using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>Each test's outcome as a message, still without its name and samples.</summary>
internal static class TestMessages
{
    public static HypothesisTest Of(TTest test, string unit) => new()
    {
        Statistic = test.T,
        DegreesOfFreedom = { test.DegreesOfFreedom },
        P = test.P,
        Estimate = test.ToEstimate(unit),
        EffectSize = test.EffectSize,
    };

    public static HypothesisTest Of(Wilcoxon test) => new()
    {
        Statistic = test.Statistic,
        P = test.P,
        Z = test.Z,
        AsymptoticP = test.AsymptoticP,
        Exact = test.ExactP is not null,
    };

    public static HypothesisTest Of(Anova test) => new()
    {
        Statistic = test.F,
        DegreesOfFreedom = { test.DegreesOfFreedom, test.ErrorDegreesOfFreedom },
        P = test.P,
        EffectSize = test.PartialEtaSquared,
    };

    public static HypothesisTest Of(Friedman test) => new()
    {
        Statistic = test.ChiSquared,
        DegreesOfFreedom = { test.DegreesOfFreedom },
        P = test.P,
        EffectSize = test.KendallW,
    };

    public static HypothesisTest Of(Pearson test) =>
        new() { Statistic = test.R, DegreesOfFreedom = { test.Count - 2 }, P = test.P, Estimate = test.ToEstimate() };

    public static HypothesisTest Of(ShapiroWilk test) => new() { Statistic = test.W, P = test.P };

    public static HypothesisTest Of(GoodnessOfFit test) =>
        new() { Statistic = test.ChiSquared, DegreesOfFreedom = { test.DegreesOfFreedom }, P = test.P };
}
