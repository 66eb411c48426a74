using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage.Corrections;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Corrections;

internal sealed class CorrectionGrpcService(CorrectionStore corrections, Corrector corrector, ResourceLookup lookup)
    : CorrectionService.CorrectionServiceBase
{
    [Requires(Right.Write)]
    public override Task<Correction> CreateCorrection(CreateCorrectionRequest request, ServerCallContext context)
    {
        var (caller, requestId) = (context.Caller(), RequestFields.RequestId(request.RequestId));
        var target = ResourceName.ParseAny(request.Parent) is { IsStudy: false } named
            ? named
            : throw RefusalException.BadOption("parent", "A correction belongs to a subject or a recording. Name one.");
        var draft = CorrectionDrafts.By(caller, request.Correction?.Reason ?? "", request.Correction?.After);
        return OnceAsync(
            async () => requestId is ""
                ? null
                : await corrections.FindByRequestAsync(target.Study, caller.Id, requestId),
            () => corrector.MakeAsync(target, new(draft, requestId), caller));
    }

    [Requires(Right.Read)]
    public override async Task<ListCorrectionsResponse> ListCorrections(
        ListCorrectionsRequest request, ServerCallContext context)
    {
        var parent = ResourceName.ParseAny(request.Parent);
        await lookup.RequireAsync(parent);
        var (items, next) = await Paging.ByPositionAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => corrections.ListAsync(parent, context.Caller().Site, after, count),
            row => row.Id);
        return new() { Corrections = { items.Select(row => row.Correction) }, NextPageToken = next };
    }

    [Requires(Right.Write)]
    public override async Task<Correction> UndoCorrection(UndoCorrectionRequest request, ServerCallContext context)
    {
        var done = await corrections.GetAsync(request.Name);
        if (done.Undoes is not "")
        {
            throw RefusalException.Conflict("IS_UNDO", $"{done.Name} is itself an undo. Make the correction again.");
        }

        var draft = CorrectionDrafts.By(context.Caller(), request.Reason);
        (draft.Before, draft.After, draft.Undoes) = (done.After, done.Before, done.Name);
        var target =
            done.Recording is "" ? CorrectionStore.Parse(done.Name).Subject : ResourceName.ParseAny(done.Recording);
        return await OnceAsync(
            () => corrections.FindUndoAsync(done.Name),
            () => corrector.MakeAsync(target, new(draft), context.Caller()));
    }

    /// <summary>
    /// A repeat that races with the first attempt is refused by it, and then finds what that one made.
    /// </summary>
    private static async Task<Correction> OnceAsync(Func<Task<Correction?>> find, Func<Task<Correction>> make)
    {
        try
        {
            return await find() ?? await make();
        }
        catch (RefusalException)
        {
            if (await find() is { } made)
            {
                return made;
            }

            throw;
        }
    }
}
