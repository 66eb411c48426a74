using CardioMesh.Core;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Hosting;

/// <summary>Turns refusals into canonical statuses with details, and keeps a fault's insides from the caller.</summary>
internal sealed partial class ErrorInterceptor(ILogger<ErrorInterceptor> logger) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        TResponse? response = null;
        await MapErrorsAsync(context, async () => response = await continuation(request, context));
        return response!;
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        MapErrorsAsync(context, () => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        MapErrorsAsync(context, () => continuation(requestStream, responseStream, context));

    private async Task MapErrorsAsync(ServerCallContext context, Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (RefusalException refusal)
        {
            throw refusal.ToStatus().ToRpcException();
        }
        catch (Exception) when (context.CancellationToken.IsCancellationRequested)
        {
            throw new RpcException(Status.DefaultCancelled);
        }
        catch (Exception fault) when (fault is not RpcException)
        {
            LogFault(fault, context.Method);
            throw new RefusalException(
                StatusCode.Internal, "INTERNAL", "CardioMesh failed unexpectedly. The server's log says how.")
                .ToStatus().ToRpcException();
        }
    }

    [LoggerMessage(LogLevel.Error, "{Method} failed unexpectedly.")]
    private partial void LogFault(Exception fault, string method);
}
