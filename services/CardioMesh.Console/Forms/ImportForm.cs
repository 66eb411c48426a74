using System.Security.Cryptography;
using System.Text;
using CardioMesh.Core;
using CardioMesh.Transfer.Import;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Serving;
using Grpc.Core;

namespace CardioMesh.Web.Forms;

/// <summary>
/// Checks or stores a folder's files. The browser sends them each time, so that no server keeps them in between, and
/// any replica can take the next step.
/// </summary>
internal sealed class ImportForm(CallInvoker services, Limits limits) : IDisposable
{
    public const string OfFile = "file", OfSubject = "subject", OfVisit = "visit";

    // A visit's samples are held in memory, in the process that also takes the study's data.
    private readonly SemaphoreSlim turns = new(2);

    /// <summary>The input for one part of what is said of a file, or of a subject or a visit that was found.</summary>
    public static string InputOf(string kind, string found, string part) =>
        $"{kind}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(found)), 0, 8)}-{part}";

    public async Task SubmitAsync(PageRequest page)
    {
        OptionCheck.Require(page.Files.Count > 0, "file", "Choose the files. Without scripts, do so for each step.");
        var options = ReadingForm.Read(page) with { AddsGait = true };
        var isDryRun = page.Input("act") is not "import";

        // A chosen folder's own name starts every path.
        var root = page.Files.Select(file => file.Path.Split('/', 2) is [var top, _] ? top : "").Distinct().ToList()
            is [var only] ? only : "";
        var files = page.Files.Select(file =>
            new ImportFile(file.Path[(root is "" ? 0 : root.Length + 1)..], file.Location, () => file.Read(options)));
        await turns.WaitAsync(page.Aborted);
        try
        {
            var study = await page.Api.Studies.GetStudyAsync(new() { Name = $"{page.Resource}" }, page.Call);
            var importer = await Importer.StartAsync(page.Api, study, new(services, limits, page.Call));
            var summary = await importer.RunAsync(root, files, ChoicesOf(page), isDryRun);
            await page.ShowAsync<ImportPage>((nameof(ImportPage.Summary), summary));
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();

    private static ImportChoices ChoicesOf(PageRequest page)
    {
        return (path, subject, visit) => Said(OfFile, path).Or(Said(OfSubject, subject)).Or(Said(OfVisit, visit));

        Choice Said(string kind, string found) => new()
        {
            Subject = page.Input(InputOf(kind, found, "subject")),
            Visit = page.Input(InputOf(kind, found, "visit")),
            Site = page.Input(InputOf(kind, found, "site")),
            Group = page.Input(InputOf(kind, found, "group")),
            IsLeftOut = page.Input(InputOf(kind, found, "skip")) is not "",
        };
    }
}
