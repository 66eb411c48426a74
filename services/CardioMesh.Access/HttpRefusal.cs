using CardioMesh.Core;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Access;

/// <summary>Answers a request that never reaches its endpoint, in the form that its sender expects.</summary>
internal static class HttpRefusal
{
    private static readonly JsonFormatter Json =
        new(JsonFormatter.Settings.Default.WithTypeRegistry(TypeRegistry.FromMessages(ErrorInfo.Descriptor)));

    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (RefusalException refusal) when (!context.Response.HasStarted)
        {
            await WriteAsync(context, refusal);
        }
    }

    public static Task WriteAsync(HttpContext context, RefusalException refusal)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true)
        {
            response.ContentType = "application/grpc";
            response.Headers["grpc-status"] = $"{(int)refusal.Code}";
            response.Headers["grpc-message"] = Uri.EscapeDataString(refusal.Message);
            response.Headers["grpc-status-details-bin"] = refusal.ToStatus().ToByteString().ToBase64();
            return Task.CompletedTask;
        }

        if (refusal.Code == StatusCode.Unauthenticated && context.IsBrowserPage())
        {
            response.Redirect(BrowserPageAttribute.SignInPath);
            return Task.CompletedTask;
        }

        response.StatusCode = refusal.Code switch
        {
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };
        response.Headers.WWWAuthenticate = refusal.Code == StatusCode.Unauthenticated ? "Bearer" : null;
        response.ContentType = "application/json";
        return response.WriteAsync(Json.Format(refusal.ToStatus()));
    }
}
