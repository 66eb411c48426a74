using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Visits;

internal sealed class VisitGrpcService(StudyStore studies, VisitGrid grid) : VisitService.VisitServiceBase
{
    [Requires(Right.Read)]
    public override async Task<ListVisitsResponse> ListVisits(ListVisitsRequest request, ServerCallContext context)
    {
        var study = await studies.GetAsync(ResourceName.ParseStudy(request.Parent, "parent"));
        var (site, token) = (context.Caller().Site, context.CancellationToken);
        var (items, next) = await Paging.ByNameAsync<SubjectVisits>(
            request.PageSize,
            request.PageToken,
            async (after, count) =>
                await grid.RowsAsync(study, site, request.State, after, count, token).Take(count).ToListAsync(token),
            row => row.Subject.Name);
        return new() { Subjects = { items }, NextPageToken = next };
    }
}
