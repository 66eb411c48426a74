using CardioMesh.Core;
using CardioMesh.Gateway.Visits;
using CardioMesh.Storage;
using CardioMesh.V1;
using CardioMesh.Web.Serving;

namespace CardioMesh.Web.Review;

/// <summary>Leads a reviewer through the visits that need review, in the order of the grid.</summary>
internal static class ReviewQueue
{
    /// <summary>From the page's recording on, and round again. When there is none left, to the grid.</summary>
    public static async Task GoToNextAsync(PageRequest page)
    {
        var (here, study) = (page.Resource, await page.Get<StudyStore>().GetAsync(page.Resource.Study));
        var grid = page.Get<VisitGrid>();

        // '~' sorts after every character of an id, so this is the last name before the subject's.
        var justBefore = $"{here.Subject}" is [.. var start, var last] ? $"{start}{(char)(last - 1)}~" : "";
        var next = await Waiting(justBefore)
            .SkipWhile(visit => visit.Subject == here.Subject && Compare(visit, here) <= 0)
            .Concat(Waiting(""))
            .FirstOrDefaultAsync(visit => visit != here, page.Aborted);
        page.SeeOther(next is null ? $"/{study.Name}/visits" : $"/{next}/review");

        IAsyncEnumerable<ResourceName> Waiting(string after) =>
            from row in grid.RowsAsync(study, page.Caller.Site, VisitState.NeedsReview, after, 10, page.Aborted)
            from visit in row.Visits
            where visit.State == VisitState.NeedsReview
            select ResourceName.ParseSubject(row.Subject.Name).Child(visit.Id, "visit");

        int Compare(ResourceName one, ResourceName other) =>
            study.PlaceOfVisit(one.Id) - study.PlaceOfVisit(other.Id) is not 0 and var order
                ? order
                : string.CompareOrdinal(one.Id, other.Id);
    }
}
