using System.Diagnostics;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Client.Retries;

/// <summary>
/// How long one client bears with its server. A wrong address should fail in seconds and a restart should be waited
/// for; the two are told apart by whether the server has ever answered.
/// </summary>
internal sealed class Patience(CardioMeshClientOptions options)
{
    private volatile bool hasAnswered;

    /// <summary>
    /// How long one attempt may take. A first one gets longer than a refused connection: it may meet a cold server.
    /// </summary>
    public TimeSpan ForAnswer =>
        hasAnswered || options.ConnectTimeout > options.ResponseTimeout / 3
            ? options.ResponseTimeout
            : 3 * options.ConnectTimeout;

    /// <summary>Null where the key never changes.</summary>
    public string? RenewableKey => options.KeySource is null ? null : options.CurrentKey;

    public void ServerAnswered() => hasAnswered = true;

    public void OutageBegan(RpcException failure)
    {
        if (hasAnswered && !IsBusy(failure) && failure.StatusCode != StatusCode.Unauthenticated)
        {
            options.OnOutage?.Invoke(failure);
        }
    }

    /// <param name="outageStart">A <see cref="Stopwatch"/> timestamp.</param>
    public bool HasRunOut(long outageStart) =>
        Stopwatch.GetElapsedTime(outageStart) >= (hasAnswered ? options.OutageTimeout : options.ConnectTimeout);

    /// <summary>Whether trying again could help. A debug exception marks a status that the transport made up.</summary>
    public static bool IsTransient(RpcException failure) => failure.StatusCode switch
    {
        StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Aborted => true,
        StatusCode.Internal or StatusCode.Unknown or StatusCode.Cancelled =>
            failure.Status.DebugException is IOException or HttpRequestException,
        _ => IsBusy(failure),
    };

    // A rate limit, as opposed to a request that is too large whenever it is sent.
    private static bool IsBusy(RpcException failure) =>
        failure.StatusCode == StatusCode.ResourceExhausted
        && failure.GetRpcStatus()?.GetDetail<ErrorInfo>()?.Reason == "BUSY";
}
