using System.Globalization;
using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

internal sealed class ResultGrpcService(EventStore events, ResourceLookup lookup) : ResultService.ResultServiceBase
{
    [Requires(Right.Read)]
    public override async Task<Result> GetResult(GetResultRequest request, ServerCallContext context)
    {
        if (request.Name.Split('/') is not [.. var parent, "results", var id]
            || !long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var position))
        {
            throw RefusalException.BadOption(
                "name", "A result's name is its recording's name, then /results/ and a number.");
        }

        return await events.FindResultAsync(ResourceName.ParseRecording(string.Join('/', parent)), position)
            ?? throw RefusalException.NotFound(request.Name);
    }

    [Requires(Right.Read)]
    public override async Task<ListResultsResponse> ListResults(ListResultsRequest request, ServerCallContext context)
    {
        var parent = ResourceName.ParseAny(request.Parent);
        await lookup.RequireAsync(parent);
        var page = await events.ListResultsAsync(
            parent,
            context.Caller().Site,
            Paging.PositionOf(request.PageToken, "page_token"),
            Paging.Size(request.PageSize));
        return new ListResultsResponse
        {
            Results = { page.Events.Select(stored => stored.Event.Result) },
            NextPageToken = page.HasMore ? Paging.TokenOf(page.Events[^1].Position) : "",
        };
    }
}
