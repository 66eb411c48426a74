using System.Collections.Concurrent;
using Grpc.Core;
using Grpc.Net.Client;

namespace CardioMesh.Hosting.Analyses;

/// <summary>Sends each call to the replicas of the service that it names.</summary>
/// <param name="connect">
/// From a service's full name to its channel. Asked at the first call, as a port may be bound late.
/// </param>
public sealed class AnalysisRouter(Func<string, GrpcChannel> connect) : CallInvoker, IDisposable
{
    private readonly ConcurrentDictionary<string, GrpcChannel> channels = new();
    private readonly Lock gate = new();

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        InvokerFor(method).BlockingUnaryCall(method, host, options, request);

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        InvokerFor(method).AsyncUnaryCall(method, host, options, request);

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) =>
        InvokerFor(method).AsyncServerStreamingCall(method, host, options, request);

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        InvokerFor(method).AsyncClientStreamingCall(method, host, options);

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) =>
        InvokerFor(method).AsyncDuplexStreamingCall(method, host, options);

    public void Dispose()
    {
        foreach (var channel in channels.Values)
        {
            channel.Dispose();
        }
    }

    private CallInvoker InvokerFor(IMethod method)
    {
        lock (gate)
        {
            return channels.GetOrAdd(method.ServiceName, connect).CreateCallInvoker();
        }
    }
}
