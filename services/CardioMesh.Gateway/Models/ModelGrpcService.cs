using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Operations;
using CardioMesh.Gateway.Resources;
using CardioMesh.Storage;
using CardioMesh.Subjects.Running;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Gateway.Models;

[Requires(Right.Read)]
internal sealed class ModelGrpcService(
    ModelStore store, ResourceLookup lookup, OperationStarter starter, AuditLog audit, CallInvoker services)
    : ModelService.ModelServiceBase
{
    public override async Task<Operation> TrainModel(TrainModelRequest request, ServerCallContext context)
    {
        var model = await WritableAsync(request.Model, "model", context);
        StoredCohort.Check(request, model.Study);
        await audit.AddAsync(context.Caller().Id, TrainingOperation.Name, request.Model);
        return await starter.StartAsync(TrainingOperation.Name, request, request.RequestId, context.Caller());
    }

    public override async Task<ModelVersion> CreateModelVersion(
        CreateModelVersionRequest request, ServerCallContext context)
    {
        var model = await WritableAsync(request.Parent, "parent", context);
        var file = await OpenAsync(request.File, context.CancellationToken);
        return await store.AddAsync(model, file, RequestFields.RequestId(request.RequestId));
    }

    public override async Task<ModelVersion> GetModelVersion(GetModelVersionRequest request, ServerCallContext context)
    {
        var version = await store.GetAsync(ModelName.Parse(request.Name));
        version.File = ByteString.CopyFrom(await store.GetFileAsync(version.Name));
        return version;
    }

    public override async Task<ListModelVersionsResponse> ListModelVersions(
        ListModelVersionsRequest request, ServerCallContext context)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        await lookup.RequireAsync(study);
        var (versions, next) = await Paging.ByNameAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => store.ListAsync(study, after, count),
            each => each.Name);
        return new() { ModelVersions = { versions.Select(Brief) }, NextPageToken = next };
    }

    private static ModelVersion Brief(ModelVersion version)
    {
        version.Card.Validation.Subjects.Clear();
        version.Card.Validation.Calibration?.Subjects.Clear();
        return version;
    }

    /// <summary>Training reads every site's recordings, and every site may come to use the model.</summary>
    private async Task<ModelName> WritableAsync(string name, string field, ServerCallContext context)
    {
        if (context.Caller().Site is not null)
        {
            throw new RefusalException(
                StatusCode.PermissionDenied, "PERMISSION_DENIED", "A site's key cannot add models. Use an analyst's.");
        }

        var model = ModelName.Parse(name, field);
        await lookup.RequireAsync(model.Study);
        return model.Version is null
            ? model
            : throw RefusalException.BadOption(
                field, "A version never changes. Name the model alone, to add the next.");
    }

    private async Task<Vo2ModelFile> OpenAsync(ByteString file, CancellationToken cancellation)
    {
        try
        {
            return await new PredictionService.PredictionServiceClient(services)
                .OpenVo2ModelAsync(new() { Options = new() { ModelFile = file } }, cancellationToken: cancellation);
        }
        catch (RpcException failure)
        {
            throw RefusalException.From(AnalysisFailure.Of(failure).Cause);
        }
    }
}
