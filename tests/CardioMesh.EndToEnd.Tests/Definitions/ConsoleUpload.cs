using System.Net;

namespace CardioMesh.EndToEnd.Tests.Definitions;

/// <summary>Posts the console's form for a file, as a browser without scripts would.</summary>
internal static class ConsoleUpload
{
    /// <param name="inputs">Each as <c>NAME=TEXT</c>.</param>
    /// <returns>The page, with its entities decoded.</returns>
    public static async Task<string> PostAsync(Uri server, string path, params IEnumerable<string> inputs)
    {
        using var http = ConsoleForms.ClientOf(server);
        using var response =
            await http.SubmitAsync("analyze", inputs, (Path.GetFileName(path), File.ReadAllBytes(path)));
        return WebUtility.HtmlDecode(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }
}
