using CardioMesh.Core.Cohorts;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Tests.Cohorts;

public class MixedModelTests
{
    private const string LmerTest = """
        suppressMessages(library(lmerTest))
        exact <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12))
        for (file in commandArgs(TRUE)) {
          rows <- read.csv(file, colClasses = c(site = "factor"), stringsAsFactors = TRUE)
          fit <- suppressMessages(lmer(y ~ group * visit + site + age + (1 | subject), rows, control = exact))
          terms <- anova(fit)
          means <- as.data.frame(ls_means(fit, which = "group:visit"))
          slopes <- coef(summary(fit))[c("age", "groupg1:visitv1"), 1:3]
          cat(format(digits = 12, c(
            t(terms[, c("F value", "NumDF", "DenDF", "Pr(>F)")]),
            t(means[order(means$levels), c("Estimate", "Std. Error")]),
            t(slopes),
            as.data.frame(VarCorr(fit))$sdcor)), "\n")
        }
        """;

    [Theory, InlineData(2, 2), InlineData(3, 4)]
    public void Balanced_data_give_the_split_plot_f(int groups, int visits)
    {
        const int each = 7;
        var values = Trial(new Random(groups), groups, visits, each, missed: 0, effect: 2);

        var terms = Fit(values).Terms;

        double Squares(params string[] labels) =>
            values.GroupBy(value => string.Join(' ', labels.Select(label => value.Labels[label])))
            .Sum(
                cell => cell.Count() * Math.Pow(
                    cell.Average(value => value.Number) - values.Average(value => value.Number), 2));
        var (ofGroups, ofVisits, ofSubjects) =
            (Squares("group"), Squares("visit"), Squares("subject") - Squares("group"));
        var ofBoth = Squares("group", "visit") - ofGroups - ofVisits;
        var (between, within) = (groups * (each - 1), groups * (each - 1) * (visits - 1));
        var error = (Squares("subject", "visit") - ofGroups - ofVisits - ofBoth - ofSubjects) / within;
        Assert.Equal(["group", "visit", "group:visit"], terms.Select(term => term.Name));
        AssertClose(
            [
                ofGroups / (groups - 1) / (ofSubjects / between), between,
                ofVisits / (visits - 1) / error, within,
                ofBoth / (groups - 1) / (visits - 1) / error, within,
            ],
            terms.SelectMany(term => new[] { term.F, term.DenominatorDf }),
            digits: 10);
    }

    [Fact]
    public async Task With_missed_visits_sites_and_a_covariate_it_matches_lmertest()
    {
        using var folder = new TemporaryFolder();
        (int Groups, int Visits, int Each, double SubjectSd)[] designs =
            [(2, 2, 12, 5), (2, 3, 8, 2), (3, 4, 9, 5), (4, 3, 30, 40), (2, 3, 10, 0), (2, 4, 6, 0)];
        var trials = designs.Select(
            (design, seed) =>
                Trial(new Random(seed), design.Groups, design.Visits, design.Each, missed: 0.2, effect: 2,
                    design.SubjectSd)).ToList();
        var files = trials.Select((values, index) =>
        {
            var rows = values.Select(
                value => string.Join(',', [value.Number, .. Labels.Select(label => value.Labels[label])]));
            File.WriteAllLines(folder.PathOf($"{index}.csv"), [$"y,{string.Join(',', Labels)}", .. rows]);
            return folder.PathOf($"{index}.csv");
        }).ToList();
        File.WriteAllText(folder.PathOf("fit.R"), LmerTest);

        var run = await ChildProcess.RunAsync(
            ChildProcess.StartInfo(ChildProcess.Require("Rscript"), [folder.PathOf("fit.R"), .. files]));

        var lines = run.Succeeded().Trim().Split('\n');
        var models = trials.ConvertAll(values => Fit(values, "site", "age"));
        Assert.Equal(models.Count, lines.Length);
        Assert.Contains(models, model => model.SubjectSd == 0);
        Assert.All(models.Zip(lines), pair =>
        {
            var model = pair.First;
            MixedModelContrast[] slopes = [model.Contrasts[^1], model.Contrasts[0]];
            AssertClose(
                pair.Second.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, null)),
                [
                    .. model.Terms.SelectMany(term => new[] { term.F, term.NumeratorDf, term.DenominatorDf, term.P }),
                    .. model.Means.SelectMany(mean => new[] { mean.Mean.Value, mean.Mean.StandardError }),
                    .. slopes.SelectMany(
                        one => new[] { one.Estimate.Value, one.Estimate.StandardError, one.DegreesOfFreedom }),
                    model.SubjectSd,
                    model.ResidualSd,
                ],
                digits: 5);
        });
    }

    [Fact]
    public void With_no_true_effect_each_term_rejects_one_trial_in_twenty()
    {
        var random = new Random(1);

        var models = Enumerable.Range(0, 4000)
            .Select(_ => Fit(Trial(random, groups: 2, visits: 3, each: 12, missed: 0.15, effect: 0), "site"))
            .ToList();

        var rejected = models.SelectMany(model => model.Terms).Where(term => term.Name is not "site")
            .GroupBy(term => term.Name, (_, all) => all.Count(term => term.P < 0.05) / 4000.0)
            .ToList();
        TestContext.Current.TestOutputHelper.WriteLine($"Rejected {string.Join(", ", rejected)}");
        Assert.Equal(3, rejected.Count);
        Assert.All(rejected, share => Assert.InRange(share, 0.04, 0.06));
    }

    [Fact]
    public void A_huge_offset_or_a_tiny_unit_changes_no_test()
    {
        var values = Trial(new Random(1), 2, 3, 10, missed: 0.2, effect: 2);
        var moved = values.ConvertAll(value => new CohortValue(value) { Number = 1e-3 + 1e-9 * value.Number });

        AssertClose(
            Fit(values, "age").Terms.Select(term => term.F), Fit(moved, "age").Terms.Select(term => term.F), digits: 5);
    }

    [Theory]
    [InlineData("site follows group", "CONFOUNDED"), InlineData("a group has one visit", "EMPTY_CELL")]
    [InlineData("a subject changes group", "NOT_INDEPENDENT"), InlineData("an age is a word", "BAD_COVARIATE")]
    [InlineData("nobody comes twice", "TOO_FEW_VALUES"), InlineData("nobody changes", "NO_VARIATION")]
    public void A_design_that_cannot_be_fitted_is_refused_by_its_cause(string fault, string reason)
    {
        var values = Trial(new Random(1), 2, 2, 6, missed: 0, effect: 0);
        Action change = fault switch
        {
            "site follows group" => () => values.ForEach(value => value.Labels["site"] = value.Labels["group"]),
            "a group has one visit" =>
                () => values.RemoveAll(value => (value.Labels["group"], value.Labels["visit"]) is ("g1", "v1")),
            "a subject changes group" => () => values[0].Labels["group"] = "g1",
            "an age is a word" => () => values[0].Labels["age"] = "forty",
            "nobody comes twice" => () => values.ForEach(value => value.Subject += value.Labels["visit"]),
            _ => () => values.ForEach(value => value.Number = Math.Sqrt(double.Parse(value.Labels["age"], null))),
        };
        change();

        Assert.Equal(reason, Assert.Throws<RefusalException>(() => Fit(values, "site", "age")).Reason);
    }

    private static string[] Labels => ["subject", "group", "visit", "site", "age"];

    private static MixedModel Fit(List<CohortValue> values, params string[] covariates) => CohortAnalysis.Compute(
        new(new() { Fields = { "y" }, By = "group", Within = "visit", Covariates = { covariates } }),
        values,
        [],
        TestContext.Current.CancellationToken).MixedModel;

    private static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, int digits) =>
        Assert.Equal(expected, actual, (one, other) =>
            Math.Abs(one - other) <= Math.Pow(10, -digits) * Math.Max(Math.Abs(one), 0.1));

    /// <summary>Simulated, at three numbered sites that differ.</summary>
    private static List<CohortValue> Trial(
        Random random, int groups, int visits, int each, double missed, double effect, double subjectSd = 5) =>
    [
        .. from subject in Enumerable.Range(0, groups * each)
           let arm = subject / each
           let site = subject % 3
           let age = random.Next(20, 70)
           let level = Normal.Sample(random, 30 + 2 * site, subjectSd)
           from visit in Enumerable.Range(0, visits)
           where random.NextDouble() >= missed
           select new CohortValue
           {
               Subject = $"s{subject}",
               Field = "y",
               Number = level + effect * arm * visit + Normal.Sample(random, 0, 3),
               Labels = { Labels.Zip([$"s{subject}", $"g{arm}", $"v{visit}", $"{site + 1}", $"{age}"]).ToDictionary() },
           },
    ];
}
