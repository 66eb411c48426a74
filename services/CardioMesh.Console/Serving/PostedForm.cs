using System.Security.Cryptography;
using System.Text;
using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Web.Uploads;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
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
    private const int BytesWithoutFiles = 1 << 18;

    /// <summary>The browser's token, which is issued if it has none.</summary>
    public static string TokenOf(PageRequest page)
    {
        if (page.Http.Cookie(TokenCookie) is not { Length: TokenLength } token)
        {
            page.Http.SetCookie(TokenCookie, token = RandomNumberGenerator.GetHexString(TokenLength));
        }

        return token;
    }

    /// <summary>Sets the request's form.</summary>
    /// <returns>Its files, which stay on disk until the response is sent.</returns>
    /// <exception cref="RefusalException">The form is too large, damaged or forged.</exception>
    public static async Task<IReadOnlyList<UploadedFile>> ReadAsync(PageRequest page)
    {
        var (http, expected) = (page.Http, page.Http.Cookie(TokenCookie));
        var takesFiles = http.GetEndpoint()?.Metadata.GetMetadata<TakesFiles>();
        var upload = takesFiles is null ? null : new Upload(takesFiles, page.Get<Limits>());
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            upload?.MaxBytes ?? BytesWithoutFiles;
        if (expected is not { Length: TokenLength } || !http.Request.HasFormContentType)
        {
            throw Expired();
        }

        try
        {
            var form = http.Request.Form = upload is not null && http.Request.GetMultipartBoundary() is not ""
                ? await upload.ReceiveAsync(http)
                : await http.Request.ReadFormAsync(page.Aborted);
            var given = Encoding.UTF8.GetBytes($"{form[TokenInput]}");
            return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(expected), given)
                ? upload?.Files ?? []
                : throw Expired();
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            throw RefusalException.BadData(
                "BAD_FORM", $"The form could not be received. {damage.Message} Send it again.");
        }
    }

    private static RefusalException Expired() => new(
        StatusCode.PermissionDenied,
        "FORM_EXPIRED",
        "The form is out of date, or did not come from this console. Open its page again, with cookies allowed.");
}
