using CardioMesh.Core;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Analyses;

public static class CallFailures
{
    /// <summary>Why a service refused, in this process or in another. Null for any other failure.</summary>
    public static string? RefusalReason(this Exception failure) => failure switch
    {
        RefusalException refusal => refusal.Reason,
        RpcException call when call.Trailers.GetValueBytes("grpc-status-details-bin") is { } details =>
            Google.Rpc.Status.Parser.ParseFrom(details).GetDetail<ErrorInfo>()?.Reason,
        _ => null,
    };

    /// <summary>Its message, whichever of the two it is.</summary>
    public static string Cause(this Exception failure) => (failure as RpcException)?.Status.Detail ?? failure.Message;
}
