using System.Security.Cryptography;
using CardioMesh.Core.Analyses;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace CardioMesh.Hosting.Caching;

/// <summary>Answers a request that was answered before, keyed by method, algorithm version and request.</summary>
internal sealed class CacheInterceptor(ResultCache cache, IEnumerable<AnalysisService> services) : Interceptor
{
    private readonly Dictionary<string, (int Version, MessageParser Parser)> cachedMethods = services
        .SelectMany(service => service.CachedMethods.Select(method => (service, method)))
        .ToDictionary(
            each => $"/{each.service.Descriptor.FullName}/{each.method}",
            each => (each.service.Version, each.service.Descriptor.FindMethodByName(each.method).OutputType.Parser));

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        if (!cachedMethods.TryGetValue(context.Method, out var method))
        {
            return await continuation(request, context);
        }

        var key = $"{context.Method}:{method.Version}:{Hash((IMessage)request)}";
        if (await cache.FindAsync(key, method.Parser) is TResponse known)
        {
            return known;
        }

        var response = await continuation(request, context);
        await cache.AddAsync(key, (IMessage)response);
        return response;
    }

    // Through a stream, so that a request of many megabytes is not copied.
    private static string Hash(IMessage request)
    {
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
        {
            request.WriteTo(hashing);
        }

        return Convert.ToHexStringLower(sha.Hash!);
    }
}
