using System.Collections.Concurrent;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>Finds the plan that a recording follows, without a read of the store for every batch.</summary>
internal sealed class StudyPlans(
    StudyStore studies, DueAnalysisStore dueAnalyses, AnalysisRegistry registry, TimeProvider clock)
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<ResourceName, (Task<StudyPlan> Plan, long ReadAt)> recent = new();

    public async Task<StudyPlan> CurrentAsync(ResourceName study) =>
        new((await studies.GetAsync(study)).Plan ?? new(), registry);

    /// <summary>The plan as it was at most a second ago.</summary>
    public Task<StudyPlan> RecentAsync(ResourceName study)
    {
        if (!recent.TryGetValue(study, out var known) || known.Plan.IsFaulted
            || clock.GetElapsedTime(known.ReadAt) > MaxAge)
        {
            // Off the calling grain's scheduler, because other grains will wait for this read too.
            recent[study] = known = (Task.Run(() => CurrentAsync(study)), clock.GetTimestamp());
        }

        return known.Plan;
    }

    /// <summary>The plan that a closed recording was closed under.</summary>
    public async Task<StudyPlan> KeptByAsync(Recording recording) =>
        new(await studies.FindPlanAsync(recording.PlanEtag) ?? await RecoverAsync(recording), registry);

    /// <summary>
    /// Format 1 did not keep that plan, but each rule's last firing has options that cover all of them.
    /// </summary>
    private async Task<Plan> RecoverAsync(Recording recording) => new()
    {
        Rules =
        {
            from order in await dueAnalyses.OrdersAsync(ResourceName.ParseRecording(recording.Name))
            where recording.Plan.Find(order.Rule.Id) is null
            group order by order.Rule.Id into firings
            select firings.OrderBy(ResultFields.RankOf).Last().Rule,
        },
    };
}
