using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Transfer;

public static class Operations
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Follows the operation until it ends.</summary>
    /// <exception cref="RefusalException">It failed.</exception>
    public static async Task<TResponse> WaitAsync<TResponse>(
        CallInvoker server, Operation operation, Action<string> onStage, CancellationToken cancellation)
        where TResponse : IMessage, new()
    {
        while (!operation.Done)
        {
            onStage($"{operation.Name}: {operation.Stage}");
            await Task.Delay(PollInterval, cancellation);
            operation = await new OperationService.OperationServiceClient(server)
                .GetOperationAsync(new() { Name = operation.Name }, cancellationToken: cancellation);
        }

        return operation.Response is { } done ? done.Unpack<TResponse>() : throw RefusalException.From(operation.Error);
    }
}
