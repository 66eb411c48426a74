using System.Reflection;
using CardioMesh.Core;
using Grpc.Core;

namespace CardioMesh.Analyses;

/// <summary>
/// Calls the analysis services in this process, with no network and no copying, so that a command takes the same path
/// with a server as without. A refusal arrives as the <see cref="RefusalException"/> itself.
/// </summary>
public sealed class LocalInvoker(Limits limits) : CallInvoker
{
    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        AsyncUnaryCall(method, host, options, request).GetAwaiter().GetResult();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        var handler = AnalysisCatalog.Default.Services
            .Select(service => service.Implementation.GetMethod(method.Name))
            .First(found => found is not null)!;
        var constructor = handler.DeclaringType!.GetConstructors().Single();
        var service = constructor.Invoke(Array.ConvertAll(
            constructor.GetParameters(), needed => needed.ParameterType == typeof(Limits) ? limits : null));
        var response = (Task<TResponse>)handler.Invoke(
            service, BindingFlags.DoNotWrapExceptions, null, [request, new Context(options.CancellationToken)], null)!;
        return new(response, Task.FromResult(Metadata.Empty), () => Status.DefaultSuccess, () => [], () => { });
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) => throw Streams();

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) => throw Streams();

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) => throw Streams();

    private static NotSupportedException Streams() => new("A stream needs a server.");

    /// <summary>A stateless service reads nothing of its call but the cancellation.</summary>
    private sealed class Context(CancellationToken cancellation) : ServerCallContext
    {
        protected override CancellationToken CancellationTokenCore => cancellation;
        protected override string MethodCore => "";
        protected override string HostCore => "";
        protected override string PeerCore => "";
        protected override DateTime DeadlineCore => DateTime.MaxValue;
        protected override Metadata RequestHeadersCore => [];
        protected override Metadata ResponseTrailersCore => [];
        protected override AuthContext AuthContextCore => new(null, []);
        protected override Status StatusCore { get; set; }
        protected override WriteOptions? WriteOptionsCore { get; set; }

        protected override Task WriteResponseHeadersAsyncCore(Metadata responseHeaders) => Task.CompletedTask;

        protected override ContextPropagationToken CreatePropagationTokenCore(ContextPropagationOptions? options) =>
            throw new NotSupportedException();
    }
}
