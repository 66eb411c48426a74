using CardioMesh.Core.Analyses;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>One version of a study's plan.</summary>
internal sealed class StudyPlan(Plan plan, AnalysisRegistry registry)
{
    private readonly List<PlannedRule> shared =
        [.. plan.Rules.Select(rule => new PlannedRule(registry.For(rule), rule))];

    public Plan Plan => plan;

    public string Etag { get; } = plan.Etag();

    /// <summary>The recording's own rules, then those of the study that they do not replace.</summary>
    public List<PlannedRule> RulesOf(Recording recording) =>
        recording is { Plan: null or { Rules.Count: 0 }, Adjustments: null or { Options.Count: 0 } }
            ? shared
            : [
                .. from rule in (recording.Plan?.Rules ?? []).UnionBy(plan.Rules, rule => rule.Id)
                   let own = recording.Adjustments?.Options.FirstOrDefault(options => options.Rule == rule.Id)
                   select new PlannedRule(registry.For(rule), rule, own, AnalysisRegistry.Replaces(rule, plan)),
            ];
}
