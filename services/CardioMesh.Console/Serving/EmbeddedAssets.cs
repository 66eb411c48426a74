using System.Security.Cryptography;
using System.Text;
using CardioMesh.Reports.Pages;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Web.Serving;

/// <summary>
/// The style sheet, the scripts and the icon. A link holds a hash of the contents, so they are cached for good.
/// </summary>
internal static class EmbeddedAssets
{
    private static readonly Dictionary<string, Asset> ByName = new()
    {
        ["console.css"] = new("text/css", $"{ReportHtml.Css}\n{Read("console.css")}\n{Read("study.css")}"),
        ["console.js"] = new("text/javascript", Read("console.js")),
        ["import.js"] = new("text/javascript", Read("import.js")),
        ["review.js"] = new("text/javascript", Read("review.js")),
        ["icon.svg"] = new("image/svg+xml", Read("icon.svg")),
    };

    public static IEnumerable<string> Scripts => ByName.Keys.Where(name => Path.GetExtension(name) is ".js");

    public static string LinkTo(string name) => $"/assets/{name}?v={ByName[name].Hash}";

    public static Task SendAsync(HttpContext http)
    {
        if (!ByName.TryGetValue($"{http.Request.RouteValues["file"]}", out var asset))
        {
            return Results.NotFound().ExecuteAsync(http);
        }

        // During an upgrade, a replica may be asked for another's version.
        http.Response.Headers.CacheControl = http.Request.Query["v"] == asset.Hash
            ? "max-age=31536000, immutable"
            : "no-cache";
        http.Response.Headers.XContentTypeOptions = "nosniff";
        return Results.Text(asset.Text, asset.Type, Encoding.UTF8).ExecuteAsync(http);
    }

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private sealed record Asset(string Type, string Text)
    {
        public string Hash { get; } = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)), 0, 6);
    }
}
