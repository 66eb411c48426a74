using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>
/// Which fit counts where a recording has several. It never looks at their values, verdicts or approvals, so the
/// choice cannot favour an answer.
/// </summary>
public static class RulePreference
{
    /// <summary>The plan's rules, then those with the most recordings, then the oldest.</summary>
    /// <param name="fits">The rule of each fit, oldest first.</param>
    public static List<string> Order(IEnumerable<string> fits, Plan? plan) =>
    [
        .. fits.CountBy(rule => rule)
            .OrderByDescending(rule => plan?.Rules.Any(planned => planned.Id == rule.Key) == true)
            .ThenByDescending(rule => rule.Value)
            .Select(rule => rule.Key),
    ];
}
