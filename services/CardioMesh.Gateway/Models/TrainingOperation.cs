using CardioMesh.Core;
using CardioMesh.Gateway.Operations;
using CardioMesh.Storage;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Gateway.Models;

/// <summary>Sends stored recordings to the prediction service, and stores the model that comes back.</summary>
internal sealed class TrainingOperation(StoredCohort cohort, ModelStore store, CallInvoker services) : IOperationKind
{
    public const string Name = "train-model";

    public string Kind => Name;

    public async Task<IMessage> RunAsync(
        string name, ByteString request, Action<double, string> report, CancellationToken cancellationToken)
    {
        var order = TrainModelRequest.Parser.ParseFrom(request);
        var model = ModelName.Parse(order.Model);
        report(0, "reading the recordings");
        var training = new TrainVo2Request
        {
            Recordings = { await cohort.LoadAsync(order, model.Study, cancellationToken) },
            Options = order.Options,
            Description = order.Description,
            // Every site may read a model, and erasing a subject cannot change one.
            Anonymous = true,
        };

        report(0, "waiting for the prediction service");
        using var call = new PredictionService.PredictionServiceClient(services)
            .TrainVo2(training, cancellationToken: cancellationToken);
        await foreach (var update in call.ResponseStream.ReadAllAsync(cancellationToken))
        {
            if (update.Model is { } file)
            {
                return await store.AddAsync(model, file, requestId: name);
            }

            report((double)update.Completed / update.Total, $"fit {update.Completed + 1} of {update.Total}");
        }

        throw new InvalidOperationException("Training ended without a model.");
    }
}
