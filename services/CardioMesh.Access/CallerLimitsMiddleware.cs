using Microsoft.AspNetCore.Http;

namespace CardioMesh.Access;

/// <summary>Holds a caller to its rate, and ends its request when its credential is revoked or expires.</summary>
internal sealed class CallerLimitsMiddleware(RequestDelegate next, RateLimits rates, TimeProvider clock)
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(30);

    public Task InvokeAsync(HttpContext context) =>
        context.FindCaller() is not { } caller ? next(context)
        : rates.TryTake(caller) ? WhileCredentialLastsAsync(context, caller)
        : throw AccessRefusals.TooFast();

    private async Task WhileCredentialLastsAsync(HttpContext context, Caller caller)
    {
        using var lifetime = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, caller.Revoked);
        if (caller.Expiry - clock.GetUtcNow() is { } left && left < LongestTimer)
        {
            lifetime.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }

        context.RequestAborted = lifetime.Token;
        await next(context);
    }
}
