using CardioMesh.Core;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Gateway;

/// <summary>
/// A stream that would never end by itself must end when the server stops, and tell its caller to come back.
/// </summary>
internal static class LongStream
{
    public static async Task RunAsync(
        ServerCallContext context, IHostApplicationLifetime lifetime, Func<CancellationToken, Task> stream)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(
            context.CancellationToken, lifetime.ApplicationStopping);
        try
        {
            await stream(ending.Token);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            throw new RefusalException(
                StatusCode.Unavailable, "SERVER_STOPPING", "The server is stopping. Connect again.");
        }
    }
}
