using CardioMesh.Core.Analyses;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>One version of a study's plan.</summary>
internal sealed class StudyPlan(Plan plan, AnalysisRegistry registry)
{
    private readonly List<PlannedRule> shared = Prepare(plan, registry);

    // Prepared once, because the rules are asked for with every batch.
    private readonly Dictionary<string, List<PlannedRule>>.AlternateLookup<ReadOnlySpan<char>> ofVisit = plan.Rules
        .SelectMany(rule => rule.Visits)
        .Distinct()
        .ToDictionary(visit => visit, visit => Prepare(plan, registry, visit))
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public Plan Plan => plan;

    public string Etag { get; } = plan.Etag();

    /// <summary>The recording's own rules, then the study's for its visit that they do not replace.</summary>
    public List<PlannedRule> RulesOf(Recording recording)
    {
        var visit = recording.Name.AsSpan(recording.Name.LastIndexOf('/') + 1);
        if (recording is { Plan: null or { Rules.Count: 0 }, Adjustments: null or { Options.Count: 0 } })
        {
            return ofVisit.TryGetValue(visit, out var rules) ? rules : shared;
        }

        var planned = plan.For($"{visit}");
        return
        [
            .. from rule in (recording.Plan?.Rules ?? []).UnionBy(planned.Rules, rule => rule.Id)
               let own = recording.Adjustments?.Options.FirstOrDefault(options => options.Rule == rule.Id)
               select new PlannedRule(registry.For(rule), rule, own, AnalysisRegistry.Replaces(rule, plan)),
        ];
    }

    private static List<PlannedRule> Prepare(Plan plan, AnalysisRegistry registry, string visit = "") =>
        [.. plan.For(visit).Rules.Select(rule => new PlannedRule(registry.For(rule), rule))];
}
