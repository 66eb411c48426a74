using Microsoft.AspNetCore.Authorization;

namespace CardioMesh.Access;

public enum Right
{
    /// <summary>Every role: analyses of the caller's own data, and whatever else reveals nothing of a study.</summary>
    Analyze,

    /// <summary>Administrators, the study's analysts, and the subject's site.</summary>
    Read,

    /// <summary>Administrators and the subject's site.</summary>
    Write,

    Administer,
}

/// <summary>What an RPC or a page needs. An RPC is also checked against the resource that its request names.</summary>
/// <remarks>An endpoint without one is refused to everybody, so forgetting it fails closed.</remarks>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
public sealed class RequiresAttribute(Right right) : AuthorizeAttribute($"{right}")
{
    public Right Right { get; } = right;
}

/// <summary>
/// Marks a browser's endpoint: its key may come from a cookie, and without one it leads to the sign-in page.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
public sealed class BrowserPageAttribute : Attribute
{
    public const string SignInPath = "/sign-in";
}
