using System.Collections.Concurrent;
using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>Each study's plan, without a read of the store for every batch.</summary>
internal sealed class StudyPlans(StudyStore studies, TimeProvider clock)
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<ResourceName, (Task<Plan?> Plan, long ReadAt)> recent = new();

    public async Task<Plan?> CurrentAsync(ResourceName study) => (await studies.GetAsync(study)).Plan;

    /// <summary>The plan as it was at most a second ago.</summary>
    public Task<Plan?> RecentAsync(ResourceName study)
    {
        if (!recent.TryGetValue(study, out var known) || known.Plan.IsFaulted
            || clock.GetElapsedTime(known.ReadAt) > MaxAge)
        {
            // Off the calling grain's scheduler, because other grains will wait for this read too.
            recent[study] = known = (Task.Run(() => CurrentAsync(study)), clock.GetTimestamp());
        }

        return known.Plan;
    }
}
