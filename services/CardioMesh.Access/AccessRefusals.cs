using CardioMesh.Core;
using Grpc.Core;

namespace CardioMesh.Access;

/// <summary>They name no resource, so they are the same whether or not it exists.</summary>
internal static class AccessRefusals
{
    public static RefusalException Unauthenticated() => new(
        StatusCode.Unauthenticated,
        "UNAUTHENTICATED",
        "The key is missing, wrong or revoked. "
        + "Send one as 'authorization: Bearer KEY', or set CARDIOMESH_KEY for a command.");

    public static RefusalException Denied(
        string message = "This key may not do that, or there is no such resource. Check the name and the key's role.",
        string reason = "PERMISSION_DENIED") => new(StatusCode.PermissionDenied, reason, message);

    public static RefusalException TooFast() => new(
        StatusCode.ResourceExhausted,
        RefusalException.BusyReason,
        "This key is over its rate limit. Slow down, or raise CARDIOMESH_Access__RatePerKey.");
}
