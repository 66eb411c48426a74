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
        WarnOfAveraging(columns);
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

    /// <summary>One for each group in each condition, with whoever has a value there.</summary>
    public List<CohortSample> Of(TrialCells trial)
    {
        WarnOfAveraging(trial.Cells.Select(cell => cell.Values));
        return trial.Cells.ConvertAll(cell =>
        {
            var (sample, group) = (Describe(cell.Condition, cell.Values), cell.Group is "" ? "" : $"{cell.Group}, ");
            (sample.Name, sample.Title) = (group + sample.Name, sample.Title is "" ? "" : group + sample.Title);
            return sample;
        });
    }

    /// <summary>The others are named in a warning.</summary>
    public List<CohortValue> Having(string label, List<CohortValue> values)
    {
        var has = values.ToLookup(value => value.Labels.GetValueOrDefault(label, "") != "");
        Warn(has[false].Select(value => value.Subject), $"Left out, for want of a '{label}':");
        return [.. has[true]];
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

    internal static void RequireOneUnit(List<CohortValue> values)
    {
        if (values.Select(value => value.Unit).Distinct().ToList() is { Count: > 1 } units)
        {
            throw RefusalException.BadData(
                "MIXED_UNITS", $"'{values[0].Field}' comes in several units: {Listed(units)}. Filter for one rule.");
        }
    }

    private CohortSample Describe(string name, List<CohortValue> column)
    {
        RequireOneUnit(column);
        var unit = column[0].Unit;
        var subjects =
            column.GroupBy(value => value.Subject).OrderBy(subject => subject.Key, StringComparer.Ordinal).ToList();
        double[] means = [.. subjects.Select(subject => subject.Average(value => value.Number))];
        var description = Description.Of(means);
        var sample = new CohortSample
        {
            Name = name,
            Title = question.TitleOf(name),
            Unit = unit,
            Count = description.Count,
            Mean = description.MeanEstimate(unit),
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

        sample.Shrunken.Add(question.Options.Shrink ? Shrink(subjects, unit) : []);
        return sample;
    }

    private IEnumerable<ShrunkenValue> Shrink(List<IGrouping<string, CohortValue>> subjects, string unit)
    {
        var known = subjects.FindAll(own => own.All(value => value.StandardError is > 1e-50 and < 1e50));
        Warn(
            subjects.Except(known).Select(own => own.Key),
            "Not drawn towards the cohort, for want of a standard error:");
        double[] values = [.. known.Select(own => own.Average(value => value.Number))];
        double[] errors =
            [.. known.Select(own => Math.Sqrt(own.Sum(value => Math.Pow(value.StandardError, 2))) / own.Count())];
        try
        {
            return Shrinkage.Of(values, errors).Select((shrunken, i) => new ShrunkenValue
            {
                Subject = known[i].Key,
                Raw = new() { Value = values[i], StandardError = errors[i], Unit = unit },
                Shrunken = Estimates.ValueOnly(shrunken, unit),
            });
        }
        catch (RefusalException tooFew)
        {
            warnings.Add(tooFew.Message);
            return [];
        }
    }

    private void WarnOfAveraging(IEnumerable<IEnumerable<CohortValue>> samples) => Warn(
        samples.SelectMany(sample => sample.CountBy(value => value.Subject)).Where(count => count.Value > 1)
            .Select(count => count.Key),
        "Several values were averaged, so that each subject counts once, for");

    private List<IGrouping<string, CohortValue>> Split(List<CohortValue> values)
    {
        if (question.Factor == "")
        {
            return
            [
                .. values.GroupBy(value => value.Field).OrderBy(column => question.Options.Fields.IndexOf(column.Key)),
            ];
        }

        if (!question.IsPaired)
        {
            RequireOneUnit(values);
        }

        values = Having(question.Factor, values);
        var order =
            question.LevelsOf(question.Factor, values).Index().ToDictionary(level => level.Item, level => level.Index);
        var columns =
            values.GroupBy(value => value.Labels[question.Factor]).OrderBy(level => order[level.Key]).ToList();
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
