namespace CardioMesh.Testing;

/// <summary>Posts the console's forms, as a browser without scripts would.</summary>
public static class ConsoleForms
{
    private const string Token = "0123456789abcdef0123456789abcdef";

    public static HttpClient ClientOf(Uri server, string key = "", TestCertificate? certificate = null) =>
        new(new SocketsHttpHandler
        {
            UseCookies = false,
            SslOptions = { CertificateChainPolicy = certificate?.Trust() }
        })
        {
            BaseAddress = server,
            DefaultRequestHeaders = { { "Cookie", $"cardiomesh-form={Token}; cardiomesh-key={key}" } },
        };

    /// <param name="inputs">Each as <c>NAME=TEXT</c>.</param>
    public static async Task<HttpResponseMessage> SubmitAsync(
        this HttpClient http, string path, IEnumerable<string> inputs, params (string Name, byte[] Contents)[] files)
    {
        using var form = new MultipartFormDataContent();
        Array.ForEach(files, file => form.Add(new ByteArrayContent(file.Contents), "file", file.Name));
        foreach (var input in inputs.Append($"token={Token}").Select(text => text.Split('=', 2)))
        {
            form.Add(new StringContent(input[1]), input[0]);
        }

        // So that an upload which is refused at once is not sent into a closed connection.
        using var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = form };
        request.Headers.ExpectContinue = files.Length > 0;
        return await http.SendAsync(request);
    }
}
