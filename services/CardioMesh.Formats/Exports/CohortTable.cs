using CardioMesh.Core;
using CardioMesh.Core.Cohorts;
using CardioMesh.Formats.Cells;
using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>
/// Reads a cohort's values from a table. A wide one has a column for each field, as <c>--csv</c> writes it. A long one
/// has a row for each, as in an export's <c>results.csv</c>. Every other column can be a label.
/// </summary>
public sealed class CohortTable
{
    private readonly TextTable table;
    private readonly TextTable? subjects;
    private readonly CohortQuestion question;
    private readonly List<string> warnings = [];

    private CohortTable(string path, string? subjectsPath, CohortQuestion question, Limits limits)
    {
        (table, this.question) = (TextTable.Read(path, limits), question);
        var beside = Path.Combine(Path.GetDirectoryName(path) ?? "", "subjects.csv");
        subjectsPath ??= IsLong && File.Exists(beside) ? beside : null;
        subjects = subjectsPath is null ? null : TextTable.Read(subjectsPath, limits);
    }

    private bool IsLong => table.Has("analysis") && table.Has("quantity") && table.Has("value");

    private IEnumerable<string> Columns => table.Names.Union(subjects?.Names ?? []);

    /// <param name="subjectsPath">A table of subjects, whose columns are joined on. Default: an export's own.</param>
    /// <exception cref="RefusalException">The table cannot be read, or lacks a column that is asked for.</exception>
    public static (List<CohortValue> Values, List<string> Warnings) Read(
        string path, string? subjectsPath, CohortQuestion question, Limits limits) =>
        new CohortTable(path, subjectsPath, question, limits).Read();

    /// <summary>
    /// The rows of each rule's last result on each recording. One with no trigger time is the close's.
    /// </summary>
    private static IEnumerable<SubjectRow> Standing(IEnumerable<SubjectRow> rows)
    {
        return rows.GroupBy(row => (row.Subject, row["recording"], row["rule"], row["analysis"]))
            .SelectMany(rule => rule.GroupBy(RankOf).MaxBy(result => result.Key)!.Reverse().DistinctBy(FieldOf));

        static (double Time, double? Id) RankOf(SubjectRow row) =>
            (row.Number("trigger time") ?? row.Number("trigger_time") ?? double.PositiveInfinity, row.Number("result"));
    }

    private static string FieldOf(SubjectRow row) => $"{row["analysis"]}.{row["quantity"]}";

    private (List<CohortValue>, List<string>) Read()
    {
        var all = SubjectRow.Of(table, subjects, warnings);
        question.RequireLabelsAmong([.. Columns.Union(question.Labels.Where(label => all[0].Find(label) is not null))]);
        var rows = (IsLong ? Standing(all) : all).Where(row => question.Admits(LabelsOf(row))).ToList();
        var analyses = question.Options.Fields.Select(field => field.Split('.')[0]).ToHashSet();
        if (IsLong
            && rows.Count(row => row["failure"] != "" && analyses.Contains(row["analysis"])) is > 0 and var failed)
        {
            warnings.Add($"Left out, because the analysis failed: {failed:N0} results.");
        }

        return ([.. question.Options.Fields.SelectMany(field => Parsed(field, [.. TextsOf(field, rows)]))], warnings);
    }

    private IEnumerable<CohortValue> TextsOf(string field, List<SubjectRow> rows)
    {
        if (!IsLong && table.Has(field))
        {
            return rows.Select(row =>
                TextOf(row, row[field], table.UnitOf(field), LabelsOf(row), ErrorColumnOf(field)));
        }

        if (subjects?.Has(field) == true)
        {
            return rows.DistinctBy(row => row.Subject).Select(row =>
                TextOf(row, row[field], subjects.UnitOf(field), LabelsOf(row, question.Labels.Where(subjects.Has))));
        }

        return IsLong
            ? rows.Where(row => FieldOf(row) == field)
                .Select(
                    row => TextOf(row, row["value"] + row["text"], row["unit"], LabelsOf(row), ErrorColumnOf(field)))
            : throw RefusalException.BadOption(
                "fields", $"There is no column '{Unreadable.Excerpt(field)}'. Use one of: {Unreadable.List(Columns)}.");

        CohortValue TextOf(
            SubjectRow row, string text, string unit, Dictionary<string, string> labels, string? errors = null)
        {
            var value =
                new CohortValue { Subject = row.Subject, Field = field, Text = text, Unit = unit, Labels = { labels } };
            return errors is not null && row.Number(errors) is { } error ? new(value) { StandardError = error } : value;
        }
    }

    /// <summary>As an export names it, or as <c>--csv</c> does: <c>tau_se (s)</c> beside <c>tau (s)</c>.</summary>
    private string ErrorColumnOf(string field) =>
        !IsLong ? $"{field.Split(" (")[0]}_se" : table.Has("standard_error") ? "standard_error" : "standard error";

    private Dictionary<string, string> LabelsOf(SubjectRow row, IEnumerable<string>? labels = null) =>
        (labels ?? question.Labels.Concat([CohortQuestion.RecordingLabel, CohortQuestion.RuleLabel]))
            .Distinct()
            .ToDictionary(label => label, label => IsOnlyCovariate(label) ? CovariateText(row, label) : row[label]);

    private bool IsOnlyCovariate(string label) =>
        question.Options.Covariates.Contains(label)
            && !question.Options.Filters.Any(filter => filter.StartsWith($"{label}=", StringComparison.Ordinal));

    /// <summary>With a point for any decimal comma, and empty for a placeholder such as NA.</summary>
    private static string CovariateText(SubjectRow row, string label) =>
        row.Number(label) is { } number ? $"{number}" : Placeholders.Contains(row[label])
            && !row[label].Equals("none", StringComparison.OrdinalIgnoreCase) ? "" : row[label];

    private List<CohortValue> Parsed(string field, List<CohortValue> values)
    {
        var forms = new HashSet<NumberForm>();
        foreach (var value in values)
        {
            if (NumberText.TryParse(value.Text, out var number, out var form))
            {
                value.Number = number;
                forms.Add(form);
            }
        }

        // Among categories, a word such as "none" is one of them.
        Func<string, bool> isMissing = forms.Count > 0 ? Placeholders.Contains : string.IsNullOrEmpty;
        var present = values.FindAll(value => value.HasNumber || !isMissing(value.Text));
        if (values.Count - present.Count is > 0 and var missing)
        {
            warnings.Add($"Left out, because '{field}' is missing: {missing:N0} of {values.Count:N0} rows.");
        }

        if (forms.Contains(NumberForm.DoubtfulComma) && !forms.Contains(NumberForm.DecimalComma))
        {
            warnings.Add($"In '{field}', the comma of a number such as 1,234 was read as a decimal mark.");
        }

        return present;
    }
}
