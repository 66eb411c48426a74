using CardioMesh.Core;
using CardioMesh.V1;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Subjects.Plans;

public enum AnalysisFailureKind
{
    /// <summary>The data or the options cannot give an answer, and another attempt would say the same.</summary>
    Refused,

    /// <summary>The service or the store is away or busy. That says nothing of the analysis, so it waits for ever.</summary>
    Unavailable,

    /// <summary>A crash or a missed deadline, which may or may not come again.</summary>
    Fault,
}

/// <summary>Why an attempt at an analysis gave no answer, and whether to try again.</summary>
public sealed record AnalysisFailure(AnalysisFailureKind Kind, Refusal Cause)
{
    public static AnalysisFailure Of(Exception exception) => exception switch
    {
        RefusalException refusal => Of(refusal.ToRefusal()),
        RpcException call when call.GetRpcStatus()?.GetDetail<ErrorInfo>() is { } info =>
            Of(Refusal(call.StatusCode, info.Reason, call.Status.Detail)),
        // A status with a local exception behind it is a broken connection, whatever its code.
        RpcException { StatusCode: not StatusCode.DeadlineExceeded, Status.DebugException: not null }
            or RpcException { StatusCode: StatusCode.Unavailable or StatusCode.Unimplemented or StatusCode.Cancelled } =>
            new(AnalysisFailureKind.Unavailable, Refusal(StatusCode.Unavailable, "SERVICE_UNAVAILABLE", exception.Message)),
        RpcException call => Fault(call.StatusCode, call.Status.Detail),
        _ => Fault(StatusCode.Internal, exception.GetType().Name),
    };

    private static AnalysisFailure Of(Refusal refusal) => refusal switch
    {
        { Code: (int)StatusCode.Unavailable or (int)StatusCode.Unauthenticated } or { Reason: RefusalException.BusyReason } =>
            new(AnalysisFailureKind.Unavailable, refusal),
        { Code: (int)StatusCode.Internal } => new(AnalysisFailureKind.Fault, refusal),
        _ => new(AnalysisFailureKind.Refused, refusal),
    };

    private static AnalysisFailure Fault(StatusCode code, string detail) =>
        new(AnalysisFailureKind.Fault, Refusal(code, "ANALYSIS_FAILED", $"The analysis failed unexpectedly ({code}). {detail}"));

    private static Refusal Refusal(StatusCode code, string reason, string message) =>
        new() { Code = (int)code, Reason = reason, Message = message };
}
