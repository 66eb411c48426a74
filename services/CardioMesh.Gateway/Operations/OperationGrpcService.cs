using CardioMesh.Access;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Operations;

[Requires(Right.Analyze)]
internal sealed class OperationGrpcService(OperationStore store) : OperationService.OperationServiceBase
{
    public override Task<Operation> GetOperation(GetOperationRequest request, ServerCallContext context) =>
        GetAsync(request.Name, context);

    public override async Task<ListOperationsResponse> ListOperations(
        ListOperationsRequest request, ServerCallContext context)
    {
        var (items, next) = await Paging.ByNameAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => store.ListAsync(VisibleCreator(context), after, count),
            operation => operation.Name);
        return new ListOperationsResponse { Operations = { items }, NextPageToken = next };
    }

    public override async Task<Operation> CancelOperation(CancelOperationRequest request, ServerCallContext context)
    {
        var cancelled = new Refusal
        {
            Code = (int)StatusCode.Cancelled,
            Reason = "CANCELLED",
            Message = "It was cancelled.",
        };
        await store.EndAsync(new Operation(await GetAsync(request.Name, context)) { Done = true, Error = cancelled });
        return await GetAsync(request.Name, context);
    }

    private static string? VisibleCreator(ServerCallContext context) =>
        context.Caller() is { Role: not Role.Administrator } caller ? caller.Id : null;

    private Task<Operation> GetAsync(string name, ServerCallContext context) =>
        store.GetAsync(RequestFields.NameIn(OperationStarter.Collection, name), VisibleCreator(context));
}
