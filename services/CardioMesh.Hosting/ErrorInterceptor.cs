using CardioMesh.Core;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Hosting;

/// <summary>Turns refusals into canonical statuses with details, and keeps a fault's insides from the caller.</summary>
internal sealed partial class ErrorInterceptor(ILogger<ErrorInterceptor> logger) : Interceptor
{
    // The status travels in headers, twice, and clients limit their size.
    private const int MaxMessageLength = 1000;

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

    private static RpcException ToRpcException(RefusalException refusal)
    {
        var message = refusal.Message.Length <= MaxMessageLength ? refusal.Message : $"{refusal.Message[..MaxMessageLength]}...";
        var status = new Google.Rpc.Status { Code = (int)refusal.Code, Message = message };
        status.Details.Add(Any.Pack(new ErrorInfo { Reason = refusal.Reason, Domain = "cardiomesh" }));
        if (refusal.Field is { } field)
        {
            var violation = new BadRequest.Types.FieldViolation { Field = field, Description = message };
            status.Details.Add(Any.Pack(new BadRequest { FieldViolations = { violation } }));
        }

        return status.ToRpcException();
    }

    private async Task MapErrorsAsync(ServerCallContext context, Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (RefusalException refusal)
        {
            throw ToRpcException(refusal);
        }
        catch (Exception) when (context.CancellationToken.IsCancellationRequested)
        {
            throw new RpcException(Grpc.Core.Status.DefaultCancelled);
        }
        catch (Exception fault) when (fault is not RpcException)
        {
            LogFault(fault, context.Method);
            throw ToRpcException(new RefusalException(
                StatusCode.Internal, "INTERNAL", "CardioMesh failed unexpectedly. The server's log has the details."));
        }
    }

    [LoggerMessage(LogLevel.Error, "{Method} failed unexpectedly.")]
    private partial void LogFault(Exception fault, string method);
}
