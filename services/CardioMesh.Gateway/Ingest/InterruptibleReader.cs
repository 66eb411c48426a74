using System.IO.Pipelines;
using Grpc.Core;

namespace CardioMesh.Gateway.Ingest;

/// <summary>
/// A request stream whose read can be cancelled while the responses go on. gRPC's own cancellation resets the stream,
/// which loses the last answers and the status; and a read that is merely abandoned stays on a pipe that Kestrel hands
/// to a later call.
/// </summary>
internal sealed class InterruptibleReader<T>(IAsyncStreamReader<T> messages, PipeReader body) : IAsyncStreamReader<T>
{
    public T Current => messages.Current;

    public async Task<bool> MoveNext(CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        using var interruption = cancellationToken.UnsafeRegister(
            pipe => ((PipeReader)pipe!).CancelPendingRead(), body);
        try
        {
            return await messages.MoveNext(CancellationToken.None);
        }
        catch (RpcException) when (cancellationToken.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellationToken);
        }
    }
}
