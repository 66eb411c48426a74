using Grpc.Core;
using Grpc.Core.Interceptors;

namespace CardioMesh.Client.Retries;

/// <summary>Gives every unary call a span, a deadline for each attempt, and retries.</summary>
internal sealed class RetryInterceptor(Patience patience) : Interceptor
{
    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        AsyncUnaryCall<TResponse>? attempt = null;
        var response = RetryAsync(context.Method.Name, context.Options, options =>
        {
            attempt?.Dispose();
            attempt = continuation(request, new(context.Method, context.Host, options));
            return attempt.ResponseAsync;
        });
        return new(
            response,
            HeadersAsync(),
            () => attempt!.GetStatus(),
            () => attempt!.GetTrailers(),
            () => attempt?.Dispose());

        async Task<Metadata> HeadersAsync()
        {
            await ((Task)response).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return response.IsCompletedSuccessfully ? await attempt!.ResponseHeadersAsync.ConfigureAwait(false) : [];
        }
    }

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        BlockingUnaryCallContinuation<TRequest, TResponse> continuation) =>
        RetryAsync(
            context.Method.Name,
            context.Options,
            options => Task.FromResult(continuation(request, new(context.Method, context.Host, options))))
        .GetAwaiter().GetResult();

    private async Task<T> RetryAsync<T>(string method, CallOptions options, Func<CallOptions, Task<T>> attempt)
    {
        using var span = Tracing.Source.StartActivity(method);
        var backoff = new Backoff(patience);
        try
        {
            while (true)
            {
                try
                {
                    var deadline = options.Deadline ?? DateTime.UtcNow + patience.ForAnswer;
                    var response = await attempt(options.WithDeadline(deadline)).ConfigureAwait(false);
                    backoff.Succeeded();
                    return response;
                }
                catch (RpcException failure)
                    when (options.Deadline is null || failure.StatusCode != StatusCode.DeadlineExceeded)
                {
                    await backoff.PauseOrThrowAsync(failure, options.CancellationToken).ConfigureAwait(false);
                }
            }
        }
        catch (RpcException failure)
        {
            span?.Fail(failure.StatusCode);
            throw;
        }
    }
}
