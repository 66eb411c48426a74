using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>Sorts values into samples in which every subject counts once, and says what that took.</summary>
internal sealed class CohortSamples(CohortQuestion question, ICollection<string> warnings)
{
    private const int MaxSamples = 100;

    public List<CohortSample> Of(List<CohortValue> values)
    {
        var columns = Split(values);
        var averaged = columns.SelectMany(
            column => column.CountBy(value => value.Subject).Where(count => count.Value > 1));
        Warn(
            averaged.Select(count => count.Key), "Several values were averaged, so that each subject counts once, for");

        var appearances =
            columns.SelectMany(column => column.Select(value => value.Subject).Distinct()).CountBy(id => id).ToList();
        if (!question.IsPaired && appearances.Find(subject => subject.Value > 1).Key is { } shared)
        {
            throw RefusalException.BadData(
                "NOT_INDEPENDENT",
                $"{shared} has values under more than one '{question.Factor}', so these are not independent groups. "
                + "Compare them within subjects.");
        }

        var incomplete = appearances.Where(subject => question.IsPaired && subject.Value < columns.Count)
            .Select(subject => subject.Key)
            .ToHashSet();
        if (incomplete.Count == appearances.Count)
        {
            throw RefusalException.BadData(
                "NO_PAIRS",
                $"No subject has a value for each of {Listed(columns.Select(column => column.Key))}. "
                + "Filter for fewer, or compare them as groups.");
        }

        Warn(incomplete, "Left out, for want of a value in every sample:");
        return columns.ConvertAll(
            column => Describe(column.Key, [.. column.Where(value => !incomplete.Contains(value.Subject))]));
    }

    /// <summary>A subject whose values disagree has no one category, and is left out.</summary>
    public List<CategoryCount> CountsOf(List<CohortValue> values)
    {
        if (question.IsPaired || question.Factor != "" || values.Exists(value => value.HasNumber))
        {
            var text = values.First(value => value.HasText);
            throw RefusalException.BadData(
                "NOT_A_NUMBER",
                $"'{text.Field}' of {text.Subject} is the text '{text.Text}'. Text can be counted, but not compared or "
                + "mixed with numbers. Correct it, or ask for that field alone.");
        }

        var answers = values.DistinctBy(value => (value.Subject, value.Text)).GroupBy(value => value.Subject).ToList();
        Warn(
            answers.Where(subject => subject.Count() > 1).Select(subject => subject.Key),
            "Left out, as they fall in several categories:");
        return
        [
            .. answers.Where(subject => subject.Count() == 1)
                .CountBy(subject => subject.Single().Text)
                .OrderBy(category => category.Key, StringComparer.Ordinal)
                .Select(category => new CategoryCount { Category = category.Key, Count = category.Value }),
        ];
    }

    internal static string Listed(IEnumerable<string> names) =>
        names.Take(6).ToList() is var first && first.Count > 5
            ? $"{string.Join(", ", first[..5])}, …"
            : string.Join(", ", first);

    private CohortSample Describe(string name, List<CohortValue> column)
    {
        var units = column.Select(value => value.Unit).Distinct().ToList();
        if (units.Count > 1)
        {
            throw MixedUnits(column[0].Field, units);
        }

        var subjects =
            column.GroupBy(value => value.Subject).OrderBy(subject => subject.Key, StringComparer.Ordinal).ToList();
        double[] means = [.. subjects.Select(subject => subject.Average(value => value.Number))];
        var description = Description.Of(means);
        var sample = new CohortSample
        {
            Name = name,
            Title = question.TitleOf(name),
            Unit = units[0],
            Count = description.Count,
            Mean = description.MeanEstimate(units[0]),
            Minimum = description.Minimum,
            LowerQuartile = description.LowerQuartile,
            Median = description.Median,
            UpperQuartile = description.UpperQuartile,
            Maximum = description.Maximum,
            Subjects = { subjects.Select(subject => subject.Key) },
            Values = { means },
        };
        if (description.StandardDeviation is { } deviation)
        {
            sample.StandardDeviation = deviation;
        }

        return sample;
    }

    private static RefusalException MixedUnits(string field, IEnumerable<string> units) =>
        RefusalException.BadData(
            "MIXED_UNITS", $"'{field}' comes in several units: {Listed(units)}. Filter for one rule.");

    private List<IGrouping<string, CohortValue>> Split(List<CohortValue> values)
    {
        if (question.Factor == "")
        {
            return
            [
                .. values.GroupBy(value => value.Field).OrderBy(column => question.Options.Fields.IndexOf(column.Key)),
            ];
        }

        if (!question.IsPaired && values.Select(value => value.Unit).Distinct().ToList() is { Count: > 1 } units)
        {
            throw MixedUnits(values[0].Field, units);
        }

        var levels = values.ToLookup(value => value.Labels.GetValueOrDefault(question.Factor, ""));
        Warn(levels[""].Select(value => value.Subject), $"Left out, for want of a '{question.Factor}':");

        // In the order of the filters that name them, so that the caller can choose a difference's sign.
        var columns = levels.Where(level => level.Key != "")
            .OrderBy(level => question.Options.Filters.IndexOf($"{question.Factor}={level.Key}"))
            .ThenBy(level => question.PlaceOf(level.Key))
            .ThenBy(level => level.Key, StringComparer.Ordinal)
            .ToList();
        return columns.Count is > 0 and <= MaxSamples
            ? columns
            : throw RefusalException.BadData(
                "BAD_GROUPS",
                $"'{question.Factor}' has {columns.Count} values. Choose a label with 1 to {MaxSamples}.");
    }

    private void Warn(IEnumerable<string> subjects, string opening)
    {
        if (subjects.Distinct().Order(StringComparer.Ordinal).ToList() is { Count: > 0 } ids)
        {
            warnings.Add($"{opening} {ids.Count:N0} {(ids.Count == 1 ? "subject" : "subjects")} ({Listed(ids)}).");
        }
    }
}
