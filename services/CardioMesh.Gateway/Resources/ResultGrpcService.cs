using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.Storage.Results;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

internal sealed class ResultGrpcService(
    EventStore events, ResultRedo redo, ResultInputs inputs, ResourceLookup lookup, AuditLog audit)
    : ResultService.ResultServiceBase
{
    [Requires(Right.Read)]
    public override async Task<Result> GetResult(GetResultRequest request, ServerCallContext context) =>
        (await GetAsync(ResultName.Parse(request.Name))).In(ResultViews.Check(request.View));

    [Requires(Right.Read)]
    public override async Task<ListResultsResponse> ListResults(ListResultsRequest request, ServerCallContext context)
    {
        var (parent, view) = (ResourceName.ParseAny(request.Parent), ResultViews.Check(request.View));
        await lookup.RequireAsync(parent);
        var page = await events.ListResultsAsync(
            parent,
            context.Caller().Site,
            Paging.PositionOf(request.PageToken, "page_token"),
            Paging.Size(request.PageSize),
            request.State == ResultState.Unspecified ? [] : [request.State]);
        return new ListResultsResponse
        {
            Results = { page.Events.Select(stored => stored.Event.Result.In(view)) },
            NextPageToken = page.HasMore ? Paging.TokenOf(page.Events[^1].Position) : "",
        };
    }

    [Requires(Right.Write)]
    public override async Task<Result> RedoResult(RedoResultRequest request, ServerCallContext context)
    {
        var name = ResultName.Parse(request.Name);
        if ((await GetAsync(name)).State is ResultState.Superseded or ResultState.Withdrawn)
        {
            throw RefusalException.Conflict(
                "NOT_CURRENT", $"{name} has been superseded or withdrawn. Redo a current result.");
        }

        await redo.RequestAsync(name, context.Caller().Id);
        return (await GetAsync(name)).In(ResultView.Basic);
    }

    [Requires(Right.Read)]
    public override async Task<ResultInput> GetResultInput(GetResultInputRequest request, ServerCallContext context)
    {
        var name = ResultName.Parse(request.Name);
        var result = await GetAsync(name);
        var signals = (result.Live is null ? await inputs.FindAsync(result, context.CancellationToken) : null)
            ?? throw RefusalException.Conflict(
                "NO_INPUT",
                $"{name} is a live rule's, or read over {ResultInputs.MaxSamples:N0} samples, or its recording has "
                + "moved. Export the recording instead.");
        await audit.AddAsync(context.Caller().Id, AuditLog.Export, $"{name.Recording}");
        return new() { Analysis = result.Rule.Analysis, Signals = signals };
    }

    private async Task<Result> GetAsync(ResultName name) =>
        await events.FindResultAsync(name.Recording, name.Id) ?? throw RefusalException.NotFound($"{name}");
}
