using System.Net;

namespace CardioMesh.EndToEnd.Tests.Definitions;

/// <summary>Posts the console's form for a file, as a browser without scripts would.</summary>
internal static class ConsoleUpload
{
    /// <param name="inputs">Each as <c>NAME=TEXT</c>.</param>
    /// <returns>The page, with its entities decoded.</returns>
    public static async Task<string> PostAsync(Uri server, string path, params IEnumerable<string> inputs)
    {
        var token = new string('a', 32);
        using var http = new HttpClient(new HttpClientHandler { UseCookies = false }) { BaseAddress = server };
        http.DefaultRequestHeaders.Add("Cookie", $"cardiomesh-form={token}");
        using var form = new MultipartFormDataContent
        {
            { new ByteArrayContent(File.ReadAllBytes(path)), "file", Path.GetFileName(path) },
        };
        foreach (var input in inputs.Append($"token={token}").Select(text => text.Split('=', 2)))
        {
            form.Add(new StringContent(input[1]), input[0]);
        }

        using var response = await http.PostAsync("analyze", form);
        return WebUtility.HtmlDecode(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
    }
}
