using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>A cohort's values by group and condition, for a mixed model. A subject may lack any condition.</summary>
internal sealed class TrialCells
{
    private const int MaxCells = 100;

    private readonly CohortOptions options;

    /// <exception cref="RefusalException">A subject is in two groups, or a group lacks a condition.</exception>
    public TrialCells(CohortQuestion question, List<CohortValue> values, CohortSamples sorter)
    {
        options = question.Options;
        foreach (var label in options.Covariates.Concat([options.By, options.Within]).Except([""]))
        {
            values = sorter.Having(label, values);
        }

        CohortSamples.RequireOneUnit(values);
        Groups = question.LevelsOf(options.By, values);
        Conditions = question.LevelsOf(options.Within, values);
        if (Conditions.Count < 2
            || (options.By is not "" && Groups.Count < 2)
            || Groups.Count * Conditions.Count > MaxCells)
        {
            throw RefusalException.BadData(
                "BAD_GROUPS",
                $"'{options.Within}' has {Conditions.Count} values"
                + (options.By is "" ? "" : $" and '{options.By}' has {Groups.Count}")
                + $". A mixed model needs two or more of each, in at most {MaxCells} combinations.");
        }

        var subjects = values.GroupBy(value => value.Subject);
        if (subjects.FirstOrDefault(own => own.DistinctBy(GroupOf).Count() > 1) is { } shared)
        {
            throw RefusalException.BadData(
                "NOT_INDEPENDENT",
                $"{shared.Key} has values under more than one '{options.By}', so these are not independent groups. "
                + "Give each subject one id and one group. For a crossover, compare within one label at a time.");
        }

        var byCell = values.ToLookup(value => (GroupOf(value), value.Labels[options.Within]));
        Cells =
        [
            .. from arm in Groups
               from condition in Conditions
               select new Cell(arm, condition, [.. byCell[(arm, condition)]]),
        ];
        if (Cells.Find(cell => cell.Values is []) is { } empty)
        {
            throw RefusalException.BadData(
                "EMPTY_CELL", $"Nobody in {empty.Group} has a value at {empty.Condition}. Filter out one of the two.");
        }
    }

    /// <summary>One empty name where there are no groups.</summary>
    public List<string> Groups { get; }

    public List<string> Conditions { get; }

    /// <summary>Each group's conditions in turn.</summary>
    public List<Cell> Cells { get; }

    private string GroupOf(CohortValue value) => value.Labels.GetValueOrDefault(options.By, "");

    internal sealed record Cell(string Group, string Condition, List<CohortValue> Values);
}
