using System.Globalization;
using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage.Results;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Administration;

internal sealed class QueueGrpcService(
    DueAnalysisStore dueAnalyses, ResultStore results, ResourceLookup lookup, TimeProvider clock)
    : QueueService.QueueServiceBase
{
    private const string Collection = "pendingAnalyses/";

    [Requires(Right.Administer)]
    public override async Task<ListPendingAnalysesResponse> ListPendingAnalyses(
        ListPendingAnalysesRequest request, ServerCallContext context)
    {
        var parent = request.Parent is "" ? null : ResourceName.ParseAny(request.Parent);
        await (parent is null ? Task.CompletedTask : lookup.RequireAsync(parent));
        var (items, next) = await Paging.ByPositionAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => dueAnalyses.ListAsync(parent, after, count),
            due => due.Id);
        return new() { PendingAnalyses = { items.Select(Describe) }, NextPageToken = next };
    }

    [Requires(Right.Administer)]
    public override async Task<CancelPendingAnalysisResponse> CancelPendingAnalysis(
        CancelPendingAnalysisRequest request, ServerCallContext context)
    {
        var id = RequestFields.NameIn(Collection, request.Name)[Collection.Length..];
        if (!long.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            throw RefusalException.BadOption("name", $"The name must be {Collection} and a number.");
        }

        if (await dueAnalyses.FindAsync(number) is not { } due)
        {
            return new();
        }

        var failure = new Result(due.Order)
        {
            CreateTime = clock.GetUtcNow().ToTimestamp(),
            Supersedes = (await results.FindLatestAsync(due.Firing))?.Name ?? "",
            Failure = new RefusalException(
                StatusCode.Cancelled,
                "CANCELLED",
                "An administrator cancelled this analysis. Change the rule, or have the result redone.").ToRefusal(),
        };
        return new() { Cancelled = await dueAnalyses.TryCancelAsync(due, failure, context.Caller().Id) };
    }

    private static PendingAnalysis Describe(DueAnalysis due)
    {
        var pending = new PendingAnalysis
        {
            Name = $"{Collection}{due.Id}",
            Recording = $"{due.Recording}",
            Site = due.Site,
            Rule = due.Order.Rule.Id,
            Analysis = ResultFields.AnalysisOf(due.Order.Rule),
            Running = due.IsRunning,
            Redo = due.IsRedo,
        };
        if (due.Order.HasTriggerTime)
        {
            pending.TriggerTime = due.Order.TriggerTime;
        }

        return pending;
    }
}
