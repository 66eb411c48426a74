using System.IO.Compression;
using System.Net;
using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CardioMesh.Web.Tests;

/// <summary>What a site, an analyst and an administrator can each do on the screens that run a study.</summary>
public class StudyScreenTests(Browser browser, KeyedStudy study) : IClassFixture<KeyedStudy>
{
    private const string Trial = "/studies/trial";
    private const string North = Trial + "/subjects/north-1", South = Trial + "/subjects/south-1";

    private static readonly string[] Forms =
    [
        "/new-study", Trial + "/design", Trial + "/plan", Trial + "/keys", Trial + "/import", Trial + "/reanalyze",
        South, South + "/recordings/visit/review", South + "/recordings/visit/history",
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory, InlineData("/visits"), InlineData("/visits?show=Failed"), InlineData("/results.xlsx")]
    [InlineData("/paper.zip?unapproved=yes")]
    public async Task A_site_sees_none_of_another_s_subjects_that_an_analyst_does(string path)
    {
        Assert.Contains("south-1", await TextAsync(study.AnalystKey, Trial + path));
        Assert.Contains("north-1", await TextAsync(study.NorthKey, Trial + path));
        Assert.DoesNotContain("south-1", await TextAsync(study.NorthKey, Trial + path));
    }

    [Fact]
    public async Task An_analyst_is_offered_no_form_that_changes_anything_and_is_refused_every_one()
    {
        string[] pages =
            [Trial + "/visits", North, North + "/recordings/visit/review", North + "/recordings/visit/history"];
        foreach (var page in pages)
        {
            Assert.DoesNotContain("data-act=", await TextAsync(study.AnalystKey, page));
        }

        Assert.Contains("data-act=", await TextAsync(study.NorthKey, pages[2]));
        foreach (var form in Forms)
        {
            var status = await PostAsync(study.AnalystKey, form, "act=retract");
            Assert.Equal((form, HttpStatusCode.Forbidden), (form, status));
        }
    }

    [Fact]
    public async Task A_site_changes_neither_the_study_nor_another_s_subjects()
    {
        foreach (var form in Forms.Except([Trial + "/import", Trial + "/reanalyze"]))
        {
            var status = await PostAsync(study.NorthKey, form, "act=retract");
            Assert.Equal((form, HttpStatusCode.Forbidden), (form, status));
        }

        // Nor from a page of its own.
        const string Own = North + "/recordings/visit/history";
        Assert.Equal(HttpStatusCode.Forbidden, await PostAsync(study.NorthKey, Own, "act=move", "subject=south-1"));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await PostAsync(study.NorthKey, Own, "act=undo", $"correction={South[1..]}/corrections/1"));
    }

    [Fact]
    public async Task A_site_imports_under_its_own_ids_then_corrects_moves_and_undoes()
    {
        await using var tab = await OpenAsync(study.NorthKey, Trial + "/import");
        await tab.Page.GetByLabel("Choose files").SetInputFilesAsync(
        [
            new FilePayload { Name = "p7_pre.csv", MimeType = "text/csv", Buffer = CartFile.Simulated() },
            new FilePayload { Name = "<i id=planted>p8.pdf", MimeType = "text/csv", Buffer = [.. "%PDF-1.7 no"u8] },
        ]);
        await tab.SeeAsync("tr:has-text('<i id=planted>p8.pdf')", "is a PDF report");
        Assert.Equal(0, await tab.Page.Locator("i").CountAsync());
        await tab.PressAsync("Import");
        await tab.FollowAsync("See the visits");
        await tab.FollowAsync("north-p7");

        await tab.Page.ClickAsync("summary");
        await tab.Page.GetByLabel("Mass (kg)").FillAsync("7100");
        await tab.PressAsync("Save");
        await tab.SeeAsync("[role=alert]", "The mass is 7100");
        await tab.Page.GetByLabel("Mass (kg)").FillAsync("71");
        await tab.PressAsync("Save");
        await tab.SeeAsync(".lead", "71 kg");

        await tab.Page.GotoAsync(Trial + "/subjects/north-p7/recordings/pre/history");
        await tab.Page.GetByLabel("To the subject").FillAsync("north-1");
        await tab.Page.FillAsync("[data-act=move] [name=reason]", KeyedStudy.Markup);
        await tab.PressAsync("Move");
        await tab.SeeAsync("h1", "north-1, pre");
        await tab.SeeAsync("tbody", KeyedStudy.Markup);
        await tab.PressAsync("Undo: moved from north-p7 to north-1");
        await tab.SeeAsync("h1", "north-p7, pre");
        await tab.PressAsync("Reopen");
        await tab.SeeAsync("tbody", "reopened");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task An_administrator_edits_the_design_and_the_plan_and_revokes_a_key_with_scripts_turned_off()
    {
        await using var tab = await OpenAsync(KeyedStudy.AdministratorKey, "/studies/other/design", runsScripts: false);
        await tab.Page.GetByLabel("Name of visit 1").FillAsync("Week 12");
        await tab.PressAsync("More visits");
        await tab.Page.GetByLabel("Name of visit 6").FillAsync(KeyedStudy.Markup);
        await tab.Page.GetByLabel("Order of visit 6").FillAsync("0");
        await tab.Page.GetByLabel("Protocol of visit 6").SelectOptionAsync("tilt");
        await tab.PressAsync("Save");
        await tab.FollowAsync("Design");
        await Expect(tab.Page.GetByLabel("Name of visit 1")).ToHaveValueAsync(KeyedStudy.Markup);

        await tab.FollowAsync("Plan");
        await tab.FollowAsync("Edit step");
        await tab.Page.FillAsync("[name=kinetics--onset]", "soon");
        await tab.PressAsync("Save the rule");
        await tab.SeeAsync("[role=alert]", "In “Onsets”, 'soon' is not a number");
        await tab.Page.FillAsync("[name=kinetics--onset]", "360");
        await tab.PressAsync("Save the rule");
        await tab.SeeAsync("tr:has-text('Week 12')", "Onsets: 360 s; Model: auto");
        await tab.PressAsync("Remove tilt");
        await Expect(tab.Page.Locator("tbody th")).ToHaveTextAsync(["step"]);

        await tab.FollowAsync("Keys");
        await tab.Page.SelectOptionAsync("[name=role]", "analyst");
        await tab.PressAsync("Make the key");
        var key = await tab.Page.InnerTextAsync(".secret code");
        Assert.Contains("<h1>Another study</h1>", await TextAsync(key, "/studies/other/visits"));
        await tab.FollowAsync("Keys");
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Revoke" }).ClickAsync();
        await tab.SeeAsync("tbody", "revoked");
        Assert.Contains("<h1>Sign in</h1>", await TextAsync(key, "/studies/other/visits"));
    }

    /// <summary>Of a page, or of all the files in a zip or a workbook.</summary>
    private async Task<string> TextAsync(string key, string path)
    {
        using var http = new HttpClient { BaseAddress = study.Address };
        http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return TextOf(await http.GetByteArrayAsync(path, Cancellation));

        static string TextOf(byte[] file)
        {
            if (file is not [(byte)'P', (byte)'K', ..])
            {
                return Encoding.UTF8.GetString(file);
            }

            using var zip = new ZipArchive(new MemoryStream(file));
            return string.Concat(zip.Entries.Select(entry =>
                entry.FullName + TextOf(new BinaryReader(entry.Open()).ReadBytes((int)entry.Length))));
        }
    }

    /// <param name="inputs">Each as <c>NAME=TEXT</c>.</param>
    private async Task<HttpStatusCode> PostAsync(string key, string path, params string[] inputs)
    {
        using var http = ConsoleForms.ClientOf(study.Address, key);
        using var response = await http.SubmitAsync(path, inputs);
        Assert.DoesNotContain("The form is out of date", await response.Content.ReadAsStringAsync(Cancellation));
        return response.StatusCode;
    }

    private async Task<Tab> OpenAsync(string key, string path, bool runsScripts = true)
    {
        var tab = await browser.OpenAsync(study.Address, runsScripts: runsScripts);
        await tab.Page.SetExtraHTTPHeadersAsync([new("Authorization", $"Bearer {key}")]);
        await tab.Page.GotoAsync(path);
        return tab;
    }
}
