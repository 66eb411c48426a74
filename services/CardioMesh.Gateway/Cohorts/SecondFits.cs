using CardioMesh.Core.Cohorts;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Keeps one fit of each recording, where a question would get the same field from several.</summary>
internal static class SecondFits
{
    /// <param name="all">Oldest first, whether or not the question's filters admit them.</param>
    /// <returns>The findings that answer the question, and a warning if any was passed over.</returns>
    public static (List<Finding> Kept, string[] Warnings) Settle(List<Finding> all, CohortQuestion question)
    {
        var admitted = all.FindAll(finding => question.Admits(finding.Labels));
        var givers = admitted.Where(finding => finding.Values.Count > 0).ToList();
        if (question.Factor == CohortQuestion.RuleLabel || givers.DistinctBy(FitOf).Count() == givers.Count)
        {
            return (admitted, []);
        }

        // Chosen before the other filters, so that a fit which fails them is not replaced by a different one.
        var rules = givers.Select(finding => finding.Rule).ToHashSet();
        var candidates = all.FindAll(finding => rules.Contains(finding.Rule));
        var order = RulePreference.Order(candidates.Select(finding => finding.Rule), question.Study.Plan);
        var kept = candidates.GroupBy(FitOf)
            .Select(fits => fits.MinBy(finding => order.IndexOf(finding.Rule))!)
            .Where(finding => question.Admits(finding.Labels))
            .ToList();
        var passedOver = givers.Except(kept).ToList();
        return (
            kept,
            [
                $"Some recordings have more than one fit. Those of {Listed(kept)} were used, and {passedOver.Count:N0} "
                + $"of {Listed(passedOver)} were not. To choose, filter for a rule, or compare within 'rule'.",
            ]);

        string Listed(List<Finding> findings) =>
            string.Join(
                ", ", order.Intersect(findings.Select(finding => finding.Rule)).Take(5).Select(id => $"'{id}'"));
    }

    private static (string, string, string) FitOf(Finding finding) =>
        (finding.Labels["subject"], finding.Labels[CohortQuestion.RecordingLabel], finding.Analysis);
}
