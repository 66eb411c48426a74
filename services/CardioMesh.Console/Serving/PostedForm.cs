using System.Security.Cryptography;
using System.Text;
using CardioMesh.Core;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace CardioMesh.Web.Serving;

/// <summary>
/// Reads a form, and takes it only if it repeats the random token of a cookie. Another site can make a browser post,
/// but cannot read that cookie. No server keeps anything, so any replica can check any form.
/// </summary>
internal static class PostedForm
{
    public const string TokenInput = "token";

    private const string TokenCookie = "cardiomesh-form";
    private const int TokenLength = 32;
    private const int BytesBesideFiles = 1 << 16;

    /// <summary>The browser's token, which is issued if it has none.</summary>
    public static string TokenOf(Visit visit)
    {
        var known = visit.Http.Items[TokenCookie] ?? visit.Http.Request.Cookies[TokenCookie];
        if (known is not string { Length: TokenLength } token)
        {
            visit.Http.Items[TokenCookie] = token = RandomNumberGenerator.GetHexString(TokenLength);
            visit.SetCookie(TokenCookie, token);
        }

        return token;
    }

    /// <exception cref="RefusalException">The form is too large, damaged or forged.</exception>
    public static async Task ReadAsync(Visit visit)
    {
        var request = visit.Http.Request;
        var fileBytes = visit.Visitor is null ? 0 : visit.Get<Limits>().MaxFileBytes;
        if (request.ContentLength > fileBytes + BytesBesideFiles)
        {
            throw RefusalException.OverLimit(
                $"The upload has {request.ContentLength:N0} bytes", nameof(Limits.MaxFileBytes), fileBytes);
        }

        visit.Http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            fileBytes + BytesBesideFiles;
        try
        {
            var options = new FormOptions
            {
                MultipartBodyLengthLimit = fileBytes + BytesBesideFiles,
                ValueLengthLimit = BytesBesideFiles,
            };
            var form = request.HasFormContentType
                ? await request.ReadFormAsync(options, visit.Aborted)
                : FormCollection.Empty;
            if (request.Cookies[TokenCookie] is not { Length: TokenLength } expected
                || !CryptographicOperations.FixedTimeEquals(
                    Encoding.UTF8.GetBytes(expected), Encoding.UTF8.GetBytes($"{form[TokenInput]}")))
            {
                throw new RefusalException(
                    StatusCode.PermissionDenied,
                    "FORM_EXPIRED",
                    "The form is out of date, or did not come from this console. "
                    + "Open its page again, with cookies allowed.");
            }
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            throw RefusalException.BadData(
                "BAD_FORM", $"The form could not be received. {damage.Message} Send it again.");
        }
    }
}
