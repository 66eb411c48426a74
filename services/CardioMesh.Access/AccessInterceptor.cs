using CardioMesh.Core;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Access;

/// <summary>
/// Checks every RPC against the studies and subjects that its request names, so that no method has to remember to. The
/// ingest stream, whose messages are answered one by one, checks each itself.
/// </summary>
internal sealed class AccessInterceptor(AccessPolicy policy, TimeProvider clock) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        await CheckAsync((IMessage)request, context);
        return await continuation(request, context);
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await CheckAsync((IMessage)request, context);
        await UntilCredentialEndsAsync(context, continuation(request, responseStream, context));
    }

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        UntilCredentialEndsAsync(context, continuation(requestStream, responseStream, context));

    /// <summary>The names in a request's own text fields, and those of the resources that it carries.</summary>
    private static IEnumerable<string> NamesIn(IMessage request) =>
        request.Descriptor.Fields.InDeclarationOrder()
            .Select(field => field.Accessor.GetValue(request))
            .Select(value => value is IMessage resource ? NameOf(resource) : value)
            .SelectMany(value => value as IEnumerable<string> ?? (value is string text ? [text] : []))
            .Where(text => text.StartsWith("studies/", StringComparison.Ordinal));

    private static object? NameOf(IMessage resource) =>
        resource.Descriptor.FindFieldByName("name")?.Accessor.GetValue(resource);

    /// <summary>The subject that a name lies under, or its study where it names none or all of them.</summary>
    private static ResourceName ScopeOf(string name)
    {
        var parts = name.Split('/', 5);
        var study = ResourceName.NewStudy(parts[1], "name");
        return parts is [_, _, "subjects", var subject and not "-", ..] ? study.Child(subject, "name") : study;
    }

    private async Task CheckAsync(IMessage request, ServerCallContext context)
    {
        var http = context.GetHttpContext();
        if (http.FindCaller() is { Role: not Role.Administrator } caller && caller != Caller.Cluster)
        {
            AccessPolicy.RequireReadable(caller, request);

            // Naming a study takes the right to read it, even in a call that otherwise anybody may make.
            var declared = http.GetEndpoint()!.Metadata.GetRequiredMetadata<RequiresAttribute>().Right;
            var right = declared is Right.Analyze ? Right.Read : declared;
            foreach (var name in NamesIn(request))
            {
                await policy.RequireAsync(caller, right, ScopeOf(name));
            }
        }
    }

    private async Task UntilCredentialEndsAsync(ServerCallContext context, Task stream)
    {
        try
        {
            await stream;
        }
        catch (Exception) when (context.GetHttpContext().FindCaller() is { } caller
            && (caller.Revoked.IsCancellationRequested || caller.Expiry <= clock.GetUtcNow().AddSeconds(1)))
        {
            throw AccessRefusals.Unauthenticated();
        }
    }
}
