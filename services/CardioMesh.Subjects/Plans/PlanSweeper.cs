using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects.Plans;

/// <summary>Has a study's open recordings follow its new plan, also those that are sent no more batches.</summary>
internal sealed class PlanSweeper(
    StudyStore studies,
    RecordingStore recordings,
    SubjectGrains grains,
    TimeProvider clock,
    ILogger<PlanSweeper> logger) : Sweeper(TimeSpan.FromSeconds(1), clock, logger)
{
    private const int PageSize = 200;

    protected override async Task SweepAsync(CancellationToken stoppingToken)
    {
        foreach (var (study, changes) in await studies.ReplannedAsync())
        {
            var (etag, after) = ((await studies.GetAsync(study)).PlanEtag, "");
            while (await recordings.ListAsync(study, site: null, after, PageSize) is [.., var last] page)
            {
                var behind = page.Where(recording => recording.CloseTime is null && recording.PlanEtag != etag);
                await Task.WhenAll(behind.Select(FollowAsync)).WaitAsync(stoppingToken);
                after = last.Name;
            }

            await studies.MarkFollowedAsync(study, changes);
        }
    }

    private Task<Recording> FollowAsync(Recording recording) =>
        grains.CallAsync(ResourceName.ParseRecording(recording.Name), grain => grain.FollowPlanAsync(recording.Name));
}
