using System.Net;

namespace CardioMesh.Web.Tests;

public sealed class UploadTests : IAsyncLifetime
{
    private const int MaxFileBytes = 10_000;

    private readonly TemporaryFolder temporary = new();
    private readonly ServerProcess server = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        server.Environment["TMPDIR"] = temporary.Root;
        server.Environment["CARDIOMESH_Limits__MaxFileBytes"] = $"{MaxFileBytes}";
        server.Environment["CARDIOMESH_Limits__MaxUploadBytes"] = "100000";
        server.Environment["CARDIOMESH_Limits__MaxUploadFiles"] = "3";
        await server.StartAsync();
        (await CommandLine.RunAsync("studies", "create", "--server", server.Url, "--study", "trial")).Succeeded();
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        temporary.Dispose();
    }

    [Fact]
    public async Task A_file_past_its_limit_gets_a_row_and_an_upload_past_its_own_is_refused_and_nothing_stays_on_disk()
    {
        var page = await ImportAsync(
            ("p1_pre.csv", new byte[MaxFileBytes + 1]), ("../../p2_pre.csv", []), ("p3_pre.csv", CartFile.Simulated()));

        Assert.Matches(@"(?s)p1_pre\.csv.*?held back.*?over the limit of 10,000", page);
        Assert.Matches(@"(?s)p3_pre\.csv</th>\s*<td><span[^>]*>stored<", page);
        Assert.DoesNotContain(temporary.Root, page);
        Assert.Contains("MaxUploadFiles", await ImportAsync(("a", []), ("b", []), ("c", []), ("d", [])));
        Assert.Contains("MaxUploadBytes", await ImportAsync(("a", new byte[200_000])));
        await Eventually.TrueAsync(
            () => Task.FromResult(Directory.GetFileSystemEntries(temporary.Root, "*upload*") is []),
            "the uploads are gone");
        Assert.Empty(Directory.GetFiles(temporary.Root, "*.csv"));
    }

    private async Task<string> ImportAsync(params (string Name, byte[] Contents)[] files)
    {
        using var http = ConsoleForms.ClientOf(server.HttpAddress);
        using var response = await http.SubmitAsync("/studies/trial/import", ["act=import"], files);
        return WebUtility.HtmlDecode(await response.Content.ReadAsStringAsync(Cancellation));
    }
}
