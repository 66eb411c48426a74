using CardioMesh.Core.Cohorts;
using CardioMesh.V1;
using static CardioMesh.Core.Tests.Statistics.Samples;

namespace CardioMesh.Core.Tests.Cohorts;

/// <summary>The expected values are SciPy's for the same samples, as in the tests of each statistic.</summary>
public class CohortAnalysisTests
{
    [Fact]
    public void A_subject_with_several_visits_counts_once()
    {
        var twice = Values(A, "a", ("site", "north")).SelectMany(value => new CohortValue[]
        {
            new(value) { Number = value.Number - 3 },
            new(value) { Number = value.Number + 3 },
        });

        var answer = Ask(new() { By = "site" }, [.. twice, .. Values(B, "b", ("site", "south"))]);

        Assert.Equal([9, 9], answer.Samples.Select(sample => sample.Count));
        Assert.Equal(0.019100724743689373, Test(answer, "welch-t").P, 1e-11);
        Assert.Equal(0.018757712875359933, Test(answer, "rank-sum").P, 1e-11);
        Assert.Contains("for 9 subjects", Assert.Single(answer.Warnings));
    }

    [Fact]
    public void Conditions_are_paired_by_subject_whatever_their_order_and_the_unpaired_are_left_out()
    {
        var before = Values([.. A, 99], "s", ("recording", "pre"));
        var after = Values(C, "s", ("recording", "post")).Reverse();

        var answer = Ask(
            new() { Within = "recording", Filters = { "recording=pre", "recording=post" } }, [.. after, .. before]);

        Assert.Equal(-2.769443851406069, Test(answer, "paired-t").Statistic, 1e-11);
        Assert.Equal(0.8428519028949023, Test(answer, "pearson").Statistic, 1e-11);
        Assert.Equal(-9.230702335600714, answer.Agreement.LowerLimit.Value, 1e-11);
        Assert.Contains("1 subject (s9)", Assert.Single(answer.Warnings));
    }

    [Fact]
    public void Three_conditions_get_an_anova_and_corrected_pairs()
    {
        var answer = Ask(
            new() { Within = "rule" },
            [.. Values(A, "s", ("rule", "a")), .. Values(B, "s", ("rule", "b")), .. Values(C, "s", ("rule", "c"))]);

        Assert.Equal(0.01763148032990544, Test(answer, "repeated-anova").CorrectedP, 1e-11);
        Assert.Equal(3 * 0.018128944252860567, Test(answer, "paired-t").CorrectedP, 1e-11);
    }

    [Fact]
    public void Fields_in_different_units_are_correlated_and_never_subtracted()
    {
        var other = Values(C, "s").Select(value => new CohortValue(value) { Field = "mng", Unit = "%" });

        var answer = Ask(new() { Fields = { "tau", "mng" } }, [.. Values(A, "s"), .. other]);

        Assert.Null(answer.Agreement);
        Assert.Equal(["pearson", "shapiro-wilk"], answer.Tests.Select(test => test.Name).Distinct());
    }

    [Fact]
    public void Categories_are_counted_by_subject()
    {
        var chosen = Enumerable.Range(0, 246)
            .Select(id => new CohortValue { Subject = $"{id}", Field = "tau", Text = id < 165 ? "sigmoid" : "none" });

        Assert.Equal(28.683, Test(Ask(new(), [.. chosen, .. chosen]), "chi-squared").Statistic, 5e-4);
    }

    [Fact]
    public void A_test_that_is_undefined_is_a_warning()
    {
        var answer = Ask(
            new() { By = "site" }, [.. Values([1], "a", ("site", "north")), .. Values(B, "b", ("site", "south"))]);

        Assert.DoesNotContain(answer.Tests, test => test.Name == "welch-t");
        Assert.Contains(
            answer.Warnings, warning => warning.StartsWith("Welch's t test needs 2", StringComparison.Ordinal));
    }

    [Fact]
    public void Questions_whose_answer_would_mislead_are_refused()
    {
        CohortValue[] twoRules = [.. Values(A, "s", ("rule", "vo2")), .. Values(B, "s", ("rule", "hr"))];

        Refused("SEVERAL_RULES", () => Ask(new(), twoRules));
        Refused("NOT_INDEPENDENT", () => Ask(new() { By = "rule" }, twoRules));
        Refused(
            "NO_PAIRS",
            () => Ask(new() { Within = "x" }, [.. Values(A, "a", ("x", "1")), .. Values(B, "b", ("x", "2"))]));
        Refused(
            "MIXED_UNITS", () => Ask(new(), [.. Values(A, "s"), new() { Subject = "t", Field = "tau", Number = 1 }]));
        Refused(
            "NOT_A_NUMBER", () => Ask(new(), [.. Values(A, "s"), new() { Subject = "t", Field = "tau", Text = "2O" }]));
        Refused("NOT_FINITE", () => Ask(new(), Values([1, double.NaN], "s")));
        Refused("NO_VALUES", () => Ask(new() { Filters = { "rule=other" } }, twoRules));
    }

    private static IEnumerable<CohortValue> Values(
        double[] numbers, string prefix, params (string Key, string Value)[] labels) =>
        numbers.Select((number, index) => new CohortValue
        {
            Subject = $"{prefix}{index}",
            Field = "tau",
            Number = number,
            Unit = "s",
            Labels = { labels.ToDictionary() },
        });

    private static CohortStatistics Ask(CohortOptions options, IEnumerable<CohortValue> values)
    {
        options.Fields.AddRange(options.Fields.Count == 0 ? ["tau"] : []);
        return CohortAnalysis.Compute(new(options), values, [], TestContext.Current.CancellationToken);
    }

    private static HypothesisTest Test(CohortStatistics answer, string name) =>
        answer.Tests.First(test => test.Name == name);
}
