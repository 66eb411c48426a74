using System.Security.Cryptography;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Core.Cohorts;

/// <summary>Answers a question about a cohort, wherever its values came from.</summary>
public static class CohortAnalysis
{
    public const string Name = "statistics";
    public const int Version = 1;

    /// <param name="warnings">Those of whoever gathered the values.</param>
    /// <exception cref="RefusalException">The values cannot answer the question.</exception>
    public static CohortStatistics Compute(
        CohortQuestion question,
        IEnumerable<CohortValue> values,
        IEnumerable<string> warnings,
        CancellationToken cancellationToken)
    {
        var response = new CohortStatistics
        {
            Options = question.Options,
            FieldTitles = { question.FieldTitles },
            Warnings = { warnings },
        };
        var used = Select(question, values, response.Warnings);
        var sorter = new CohortSamples(question, response.Warnings);
        if (used.Exists(value => value.HasText))
        {
            response.Counts.AddRange(sorter.CountsOf(used));
        }
        else if (question.IsMixed)
        {
            var trial = new TrialCells(question, used, sorter);
            response.Samples.AddRange(sorter.Of(trial));
            response.MixedModel = new TrialModel(question, trial).ToMessage();
        }
        else
        {
            response.Samples.AddRange(sorter.Of(used));
        }

        return Test(response, question.IsPaired, cancellationToken);
    }

    /// <summary>Whether given counts are even.</summary>
    public static CohortStatistics OfCounts(IEnumerable<CategoryCount> counts) =>
        Test(new() { Options = new(), Counts = { counts } }, isPaired: false, CancellationToken.None);

    public static ComputeSampleSizeResponse SampleSizeFor(ComputeSampleSizeRequest request)
    {
        var power = request.HasPower ? request.Power : SampleSize.UsualPower;
        var alpha = request.HasAlpha ? request.Alpha : SampleSize.UsualAlpha;
        var groups = SampleSize.ForTwoGroups(request.EffectSize, power, alpha);
        var pairs = SampleSize.ForPairs(request.EffectSize, power, alpha);
        return new()
        {
            PerGroup = groups.Count,
            PerGroupPower = groups.Power,
            Pairs = pairs.Count,
            PairsPower = pairs.Power,
        };
    }

    private static CohortStatistics Test(CohortStatistics response, bool isPaired, CancellationToken cancellationToken)
    {
        var input = new CohortStatistics { Counts = { response.Counts } };
        input.Samples.AddRange(response.Samples.Select(sample => new CohortSample { Values = { sample.Values } }));
        var hash = Convert.ToHexStringLower(SHA256.HashData(input.ToByteArray()));
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = hash };

        var tests = new CohortTests(response, cancellationToken);
        (response.Design, Action run) = response.Samples.Count switch
        {
            0 => ("counts", (Action)tests.OfCounts),
            _ when response.MixedModel is not null => ("mixed", tests.OfMixedModel),
            1 => ("single", tests.OfSingle),
            _ => isPaired ? ("paired", tests.OfPaired) : ("groups", tests.OfGroups),
        };
        run();
        return response;
    }

    private static List<CohortValue> Select(
        CohortQuestion question, IEnumerable<CohortValue> values, ICollection<string> warnings)
    {
        var used = values.Where(value => question.Options.Fields.Contains(value.Field) && question.Admits(value.Labels))
            .ToList();
        if (used.Exists(value => value.Subject == "" || value.ValueCase == CohortValue.ValueOneofCase.None))
        {
            throw RefusalException.BadOption("values", "Every value needs a subject, and a number or text. Add them.");
        }

        if (question.Options.Fields.Except(used.Select(value => value.Field)).FirstOrDefault() is { } absent)
        {
            throw RefusalException.BadData(
                "NO_VALUES",
                $"No subject has a value of '{absent}'. Check the field and the filters. "
                + $"{string.Join(' ', warnings)}".TrimEnd());
        }

        if (question.Factor != CohortQuestion.RuleLabel)
        {
            CheckRules(used, warnings);
        }

        return used;
    }

    /// <summary>
    /// Two rules may fit other channels or use other options, and the mean of the two would mean nothing.
    /// </summary>
    private static void CheckRules(List<CohortValue> values, ICollection<string> warnings)
    {
        foreach (var field in values.Where(value => RuleOf(value) != "").GroupBy(value => value.Field))
        {
            var rules = field.Select(RuleOf).Distinct().Order(StringComparer.Ordinal).ToList();
            if (field.GroupBy(value => (value.Subject, value.Labels.GetValueOrDefault(CohortQuestion.RecordingLabel)))
                .Any(recording => recording.DistinctBy(RuleOf).Count() > 1))
            {
                throw RefusalException.BadData(
                    "SEVERAL_RULES",
                    $"Some recordings have '{field.Key}' from more than one rule: {CohortSamples.Listed(rules)}. "
                    + $"Filter for one, as with rule={rules[0]}, or compare within 'rule'.");
            }

            if (rules.Count > 1)
            {
                warnings.Add(
                    $"'{field.Key}' comes from {rules.Count} rules ({CohortSamples.Listed(rules)}), whose options "
                    + "may differ.");
            }
        }

        static string RuleOf(CohortValue value) => value.Labels.GetValueOrDefault(CohortQuestion.RuleLabel, "");
    }
}
