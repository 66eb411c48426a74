using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// The analyses that a plan can name. A plan is checked when it is set, not when a subject is on the bike.
/// </summary>
public sealed class AnalysisRegistry(IEnumerable<IPlannedAnalysis> analyses, Limits limits)
{
    private const int MaxRules = 100;

    private readonly Dictionary<Analysis.OptionsOneofCase, IPlannedAnalysis> byKind =
        analyses.ToDictionary(analysis => analysis.Kind);

    public IEnumerable<Outcome> Outcomes => byKind.Values.SelectMany(analysis => analysis.Outcomes);

    /// <exception cref="RefusalException">A rule cannot work, or two have the same id.</exception>
    public void Check(Plan? plan, ResourceName study)
    {
        var rules = plan?.Rules ?? [];
        CheckRuleCount(rules.Count);
        var ids = new HashSet<string>();
        foreach (var rule in rules)
        {
            Check(rule, study);
            if (!ids.Add(rule.Id))
            {
                throw RefusalException.BadOption("plan", $"Two rules have the id '{rule.Id}'. Give each its own.");
            }
        }
    }

    /// <exception cref="RefusalException">The rule cannot work.</exception>
    public void Check(Rule rule, ResourceName study)
    {
        ResourceName.CheckId(rule.Id, "rule.id");
        rule.Visits.ToList().ForEach(visit => ResourceName.CheckId(visit, "rule.visits"));
        if (!Enum.IsDefined(rule.Trigger))
        {
            throw RefusalException.BadOption(
                "rule.trigger", $"This server does not know trigger {rule.Trigger}. Upgrade it.");
        }

        var analysis = For(rule);
        if (rule.Trigger == Trigger.Live && analysis is not ILiveAnalysis)
        {
            throw RefusalException.BadOption(
                "rule.trigger", $"The analysis of '{rule.Id}' cannot run live. Choose another trigger.");
        }

        // A rule runs with the cluster's rights, so it must not reach into another study.
        ModelName.RequireUsable(rule, isUsable: owner => owner == study, refusal: () =>
            RefusalException.BadOption("model", "A rule can use only its own study's models. Add the model to it."));
        analysis.Check(rule.Analysis, TriggerOf(rule), limits);
    }

    /// <summary>Whether a recording's rule takes the place of a different one in the study's plan.</summary>
    public static bool Replaces(Rule rule, Plan? studyPlan) =>
        studyPlan.Find(rule.Id) is { } planned && !Normalized(planned).IsSameAs(Normalized(rule));

    internal static void CheckRuleCount(int count)
    {
        if (count > MaxRules)
        {
            throw RefusalException.BadOption("plan", $"A plan holds at most {MaxRules} rules. Replace or remove one.");
        }
    }

    /// <summary>A copy with its trigger spelled out. It has no visits, so that adding one redoes no result.</summary>
    internal static Rule Normalized(Rule rule) =>
        new() { Id = rule.Id, Trigger = TriggerOf(rule), Analysis = rule.Analysis?.Clone() };

    internal static Trigger TriggerOf(Rule rule) =>
        rule.Trigger == Trigger.Unspecified ? Trigger.RecordingClosed : rule.Trigger;

    public IPlannedAnalysis For(Rule rule) =>
        byKind.GetValueOrDefault(rule.Analysis?.OptionsCase ?? Analysis.OptionsOneofCase.None)
        ?? throw RefusalException.BadOption(
            "rule.analysis", $"The rule '{rule.Id}' names no analysis that this server knows. Set its options.");
}
