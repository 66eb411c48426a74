using CardioMesh.Core;
using CardioMesh.V1;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Subjects.Running;

public enum AnalysisFailureKind
{
    /// <summary>The data or the options cannot give an answer, and another attempt would say the same.</summary>
    Refused,

    /// <summary>
    /// The service or the store is away or busy. That says nothing of the analysis, so it waits for ever.
    /// </summary>
    Unavailable,

    /// <summary>A crash or a missed deadline, which may or may not come again.</summary>
    Fault,
}

/// <summary>Why an attempt at an analysis gave no answer, and whether to try again.</summary>
public sealed record AnalysisFailure(AnalysisFailureKind Kind, Refusal Cause)
{
    public static AnalysisFailure Of(Exception exception)
    {
        var refusal = exception switch
        {
            RefusalException refused => refused,
            RpcException call => RefusalOf(call),
            _ => RefusalException.Fault(exception.GetType().Name),
        };
        var kind = refusal switch
        {
            { Code: StatusCode.Unavailable or StatusCode.Unauthenticated } => AnalysisFailureKind.Unavailable,
            { Reason: RefusalException.BusyReason } => AnalysisFailureKind.Unavailable,
            { Code: StatusCode.Internal } => AnalysisFailureKind.Fault,
            _ => AnalysisFailureKind.Refused,
        };
        return new(kind, refusal.ToRefusal());
    }

    private static RefusalException RefusalOf(RpcException call)
    {
        if (call.GetRpcStatus()?.GetDetail<ErrorInfo>() is { } info)
        {
            return new(call.StatusCode, info.Reason, call.Status.Detail);
        }

        // A status with a local exception behind it is a broken connection, whatever its code.
        var isAway = call.StatusCode is StatusCode.Unavailable or StatusCode.Unimplemented or StatusCode.Cancelled
            || call is { StatusCode: not StatusCode.DeadlineExceeded, Status.DebugException: not null };
        return isAway
            ? new(StatusCode.Unavailable, "SERVICE_UNAVAILABLE", call.Status.Detail)
            : RefusalException.Fault($"{call.StatusCode} {call.Status.Detail}");
    }
}
