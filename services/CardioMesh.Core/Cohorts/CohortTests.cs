using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>
/// Adds to a response every test that suits its design. One that the data leave undefined is a warning.
/// </summary>
internal sealed class CohortTests(CohortStatistics response, CancellationToken cancellationToken)
{
    private const int MaxSamplesPairwise = 10;

    private readonly List<CohortSample> samples = [.. response.Samples];

    private bool ShareUnit => samples.TrueForAll(sample => sample.Unit == samples[0].Unit);

    public void OfSingle()
    {
        var (sample, against) = (samples[0], response.Options.Against);
        double[] values = [.. sample.Values];
        Try("one-sample-t", [sample], () => TestMessages.Of(TTest.OneSample(values, against), sample.Unit));
        Try(
            "signed-rank",
            [sample],
            () => TestMessages.Of(Wilcoxon.SignedRank(values, Array.ConvertAll(values, _ => against))));
        OfNormality();
    }

    public void OfGroups()
    {
        var unit = samples[0].Unit;
        if (samples.Count > 2)
        {
            Try("anova", samples, () => TestMessages.Of(Anova.OneWay(samples.ConvertAll(ValuesOf))));
        }

        OfEachPair("welch-t", (one, other) => TestMessages.Of(TTest.Welch(one, other), unit));
        if (samples.Count == 2)
        {
            OfEachPair("student-t", (one, other) => TestMessages.Of(TTest.Student(one, other), unit));
        }

        OfEachPair("rank-sum", (one, other) => TestMessages.Of(Wilcoxon.RankSum(one, other)));
        OfNormality();
    }

    public void OfPaired()
    {
        if (ShareUnit)
        {
            OfDifferences(samples[0].Unit);
        }
        else
        {
            response.Warnings.Add("The samples differ in unit, so they are correlated but not subtracted.");
        }

        OfEachPair("pearson", (one, other) => TestMessages.Of(Pearson.Of(one, other)));
        if (response.Agreement is null)
        {
            OfNormality();
        }
    }

    /// <summary>The model has made its own tests, so this only says where they may mislead.</summary>
    public void OfMixedModel()
    {
        var model = response.MixedModel;
        if (model.SubjectSd == 0)
        {
            response.Warnings.Add(
                "A subject's values are no more alike than different subjects' are, so the model treats all as "
                + "independent. Check that each subject has one id throughout.");
        }

        var spreads = samples.Where(sample => sample.Count >= 8).Select(sample => sample.StandardDeviation).ToList();
        if (spreads is not [] && spreads.Max() > 2.5 * spreads.Min())
        {
            response.Warnings.Add(
                "The model takes every sample to have the same spread, but one SD is over 2.5 times another. "
                + "Its intervals may be too narrow for the wider samples.");
        }
    }

    public void OfCounts() =>
        Try("chi-squared", [], () =>
        {
            var fit = GoodnessOfFit.Of([.. response.Counts.Select(category => category.Count)]);
            if (fit.SmallestExpected < 5)
            {
                response.Warnings.Add("Fewer than 5 subjects are expected in each category, so the p of χ² is rough.");
            }

            return TestMessages.Of(fit);
        });

    private static double[] ValuesOf(CohortSample sample) => [.. sample.Values];

    private void OfDifferences(string unit)
    {
        if (samples.Count > 2)
        {
            Try("repeated-anova", samples, () =>
            {
                var anova = Anova.RepeatedMeasures(samples.ConvertAll(ValuesOf));
                return new(TestMessages.Of(anova)) { CorrectedP = anova.CorrectedP };
            });
        }

        OfEachPair("paired-t", (one, other) => TestMessages.Of(TTest.Paired(one, other), unit));
        OfEachPair("signed-rank", (one, other) => TestMessages.Of(Wilcoxon.SignedRank(one, other)));
        Try(() => response.Friedman = new(TestMessages.Of(Friedman.Of(samples.ConvertAll(ValuesOf))))
        {
            Name = "friedman",
            Samples = { samples.Select(sample => sample.Name) },
        });
        Try(() => response.Reliability = ReliabilityOf(unit));
        if (samples is [{ Count: > 1 } first, var second])
        {
            var agreement = BlandAltman.Of(ValuesOf(first), ValuesOf(second));
            var (lower, upper) = agreement.LimitEstimates(unit);
            response.Agreement = new() { Bias = agreement.BiasEstimate(unit), LowerLimit = lower, UpperLimit = upper };

            // What the paired tests assume to be normal is the differences.
            Try("shapiro-wilk", samples, () => TestMessages.Of(ShapiroWilk.Of(
                Sample.Differences(ValuesOf(first), ValuesOf(second), 0, "The Shapiro-Wilk test"))));
        }
    }

    private Reliability ReliabilityOf(string unit)
    {
        var repeatability = new Repeatability(samples.ConvertAll(ValuesOf));
        var error = repeatability.TypicalError(unit);
        return new()
        {
            Icc = repeatability.Icc(),
            TypicalError = error,
            WithinSubjectCv = samples.TrueForAll(sample => sample.Minimum > 0)
                ? error.Times(100 / samples.Average(sample => sample.Mean.Value), "%")
                : null,
            SmallestDetectableChange = repeatability.SmallestDetectableChange(unit),
        };
    }

    private void OfNormality() =>
        samples.ForEach(
            sample => Try("shapiro-wilk", [sample], () => TestMessages.Of(ShapiroWilk.Of(ValuesOf(sample)))));

    private void OfEachPair(string name, Func<double[], double[], HypothesisTest> test)
    {
        if (samples.Count > MaxSamplesPairwise)
        {
            WarnOnce($"Pairs are tested among at most {MaxSamplesPairwise} samples. Filter for those that matter.");
            return;
        }

        var family = samples
            .SelectMany((one, index) => samples.Skip(index + 1).Select(other => (One: one, Other: other)))
            .Select(pair => Try(name, [pair.One, pair.Other], () => test(ValuesOf(pair.One), ValuesOf(pair.Other))))
            .OfType<HypothesisTest>()
            .ToList();
        var corrected = samples.Count > 2 ? Holm.Adjust(family.ConvertAll(member => member.P)) : [];
        foreach (var (member, p) in family.Zip(corrected))
        {
            member.CorrectedP = p;
        }
    }

    private HypothesisTest? Try(string name, List<CohortSample> tested, Func<HypothesisTest> test) => Try(() =>
    {
        response.Tests.Add(
            new HypothesisTest(test()) { Name = name, Samples = { tested.Select(sample => sample.Name) } });
        return response.Tests[^1];
    });

    private T? Try<T>(Func<T> compute)
        where T : class
    {
        cancellationToken.ThrowIfCancellationRequested();
        try
        {
            return compute();
        }
        catch (RefusalException undefined)
        {
            WarnOnce(undefined.Message);
            return null;
        }
    }

    private void WarnOnce(string warning)
    {
        if (!response.Warnings.Contains(warning))
        {
            response.Warnings.Add(warning);
        }
    }
}
