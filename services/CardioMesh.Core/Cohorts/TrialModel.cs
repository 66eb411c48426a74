using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>
/// The mixed model of group by condition. Its coefficients are each cell's mean, and then the covariates'.
/// </summary>
internal sealed class TrialModel
{
    private readonly CohortQuestion question;
    private readonly TrialCells trial;
    private readonly List<Covariate> covariates;
    private readonly List<Observation> observations;
    private readonly RandomIntercept fit;
    private readonly double centre;

    /// <exception cref="RefusalException">The values cannot support the model.</exception>
    public TrialModel(CohortQuestion question, TrialCells trial)
    {
        (this.question, this.trial) = (question, trial);
        var rows = (
            from cell in trial.Cells.Index()
            from own in cell.Item.Values.GroupBy(value => value.Subject)
            select (Cell: cell.Index, Own: own, Value: own.Average(value => value.Number))).ToList();
        covariates =
        [
            .. from label in question.Options.Covariates
               from column in Covariate.Of(label, rows.ConvertAll(row => OnlyText(row.Own, label)))
               select column,
        ];
        centre = rows.Average(row => row.Value);
        observations =
            [.. rows.Select((row, i) => new Observation(row.Own.Key, Design(row.Cell, i), row.Value - centre))];
        RequireFullRank();
        fit = new(observations);

        double[] Design(int cell, int row) =>
            [.. trial.Cells.Select(
                (_, index) => index == cell ? 1.0 : 0), .. covariates.Select(one => one.Values[row])];
    }

    private string Unit => trial.Cells[0].Values[0].Unit;

    private int Width => trial.Cells.Count + covariates.Count;

    public MixedModel ToMessage() => new()
    {
        Terms = { Terms() },
        Means = { trial.Cells.Select(MeanOf) },
        Contrasts = { Contrasts() },
        SubjectSd = Math.Sqrt(fit.SubjectVariance),
        ResidualSd = Math.Sqrt(fit.ResidualVariance),
        SubjectCount = observations.DistinctBy(one => one.Subject).Count(),
        ValueCount = observations.Count,
    };

    private static string OnlyText(IGrouping<string, CohortValue> own, string label) =>
        own.Select(value => value.Labels[label]).Distinct().ToList() is [var only]
            ? only
            : throw RefusalException.BadData(
                "BAD_COVARIATE",
                    $"{own.Key} has several values of '{label}' in one condition. Filter for one of them.");

    private static Func<string, double> Difference(string one, string other) =>
        level => (level == one ? 1 : 0) - (level == other ? 1 : 0);

    private static Func<string, double> Only(string one) => level => level == one ? 1 : 0;

    /// <summary>Against the first by name, as in R. Satterthwaite's freedom depends slightly on that choice.</summary>
    private static List<Func<string, double>> AgainstFirst(List<string> levels)
    {
        var sorted = levels.Order(StringComparer.OrdinalIgnoreCase).ToList();
        return [.. sorted.Skip(1).Select(level => Difference(level, sorted[0]))];
    }

    private void RequireFullRank()
    {
        double[][] columns =
            [.. Enumerable.Range(0, Width).Select(column => observations.Select(one => one.Design[column]).ToArray())];
        if (!new QrFactors(columns).HasFullRank)
        {
            throw RefusalException.BadData(
                "CONFOUNDED",
                $"The effect of {string.Join(", ", question.Options.Covariates)} cannot be told from the other "
                + "terms, as when each site has only one group. Leave a covariate out.");
        }
    }

    private double[] Weights(Func<string, double> ofGroup, Func<string, double> ofCondition) =>
    [
        .. trial.Cells.Select(cell => ofGroup(cell.Group) * ofCondition(cell.Condition)),
        .. new double[covariates.Count],
    ];

    private double[] Weights(Covariate covariate) =>
    [
        .. new double[trial.Cells.Count],
        .. covariates.Select(one => ReferenceEquals(one, covariate) ? 1 / one.Scale : 0),
    ];

    private IEnumerable<MixedModelTerm> Terms()
    {
        var (options, groups, conditions) =
            (question.Options, AgainstFirst(trial.Groups), AgainstFirst(trial.Conditions));
        List<(string Name, List<double[]> Rows)> terms =
        [
            (options.By, groups.ConvertAll(group => Weights(group, _ => 1))),
            (options.Within, conditions.ConvertAll(condition => Weights(_ => 1, condition))),
            .. covariates.GroupBy(one => one.Label, Weights).Select(rows => (rows.Key, rows.ToList())),
            ($"{options.By}:{options.Within}", [.. groups.SelectMany(_ => conditions, Weights)]),
        ];
        return
            from term in terms
            where term.Rows is not []
            let test = fit.Wald(term.Rows)
            select new MixedModelTerm
            {
                Name = term.Name,
                F = test.F,
                NumeratorDf = term.Rows.Count,
                DenominatorDf = test.DenominatorFreedom,
                P = test.P,
            };
    }

    private EstimatedMean MeanOf(TrialCells.Cell cell)
    {
        var (value, error, freedom) = fit.Contrast(Weights(Only(cell.Group), Only(cell.Condition)));
        var mean = Estimates.Of(centre + value, error, freedom, Unit);
        mean.ClearP();
        return new() { Group = cell.Group, Condition = Title(cell.Condition), Mean = mean };
    }

    /// <summary>Each later condition against the first, and each later group against the first.</summary>
    private IEnumerable<MixedModelContrast> Contrasts()
    {
        var (groups, conditions) = (trial.Groups, trial.Conditions);
        var changes = conditions.Skip(1)
            .Select(later => (Name: $"{Title(later)} − {Title(conditions[0])}", Of: Difference(later, conditions[0])));
        var gaps = groups.Skip(1).Select(later => (Name: $"{later} − {groups[0]}", Of: Difference(later, groups[0])));
        var differencesInChange =
            from gap in gaps
            from change in changes
            select ($"{change.Name}, {gap.Name}", Weights(gap.Of, change.Of));
        var withinGroups =
            from arm in groups
            from change in changes
            select (arm is "" ? change.Name : $"{change.Name}, in {arm}", Weights(Only(arm), change.Of));
        var betweenGroups =
            from gap in gaps
            from condition in conditions
            select ($"{gap.Name}, at {Title(condition)}", Weights(gap.Of, Only(condition)));
        return
        [
            .. Family("difference-in-change", differencesInChange),
            .. Family("change", withinGroups),
            .. Family("between-groups", betweenGroups),
            .. covariates.Select(one => ContrastOf("covariate", one.Name, Weights(one))),
        ];
    }

    private IEnumerable<MixedModelContrast> Family(string kind, IEnumerable<(string Name, double[] Weights)> members)
    {
        var family = members.Select(member => ContrastOf(kind, member.Name, member.Weights)).ToList();
        return family.Zip(
            Holm.Adjust(family.ConvertAll(member => member.Estimate.P)),
            (member, p) => new MixedModelContrast(member) { CorrectedP = p });
    }

    private MixedModelContrast ContrastOf(string kind, string name, double[] weights)
    {
        var (value, error, freedom) = fit.Contrast(weights);
        return new()
        {
            Kind = kind,
            Name = name,
            Estimate = Estimates.Of(value, error, freedom, Unit),
            DegreesOfFreedom = freedom,
        };
    }

    private string Title(string condition) => question.TitleOf(condition) is [_, ..] title ? title : condition;
}
