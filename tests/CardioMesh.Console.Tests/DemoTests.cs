using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CardioMesh.Web.Tests;

public class DemoTests(Browser browser, DemoProcess demo) : IClassFixture<DemoProcess>
{
    [Fact]
    public async Task A_live_trace_advances_without_a_reload()
    {
        await using var tab = await browser.OpenAsync(demo.Address);
        await tab.Page.GotoAsync("/");
        await tab.Page.GetByText("Demo (simulated data)").ClickAsync();
        await tab.FollowAsync("Streaming");
        await tab.FollowAsync("walker");
        var window = await tab.Page.Locator(".window").TextContentAsync();
        var drawing = await tab.Page.Locator(".wide > svg").InnerHTMLAsync();

        await Expect(tab.Page.Locator(".window")).Not.ToHaveTextAsync(window);

        Assert.NotEqual(drawing, await tab.Page.Locator(".wide > svg").InnerHTMLAsync());
        await tab.SeeAsync(".wide > svg", "predicted");
        await tab.Page.GotoAsync("/studies/demo/subjects/climber");
        await tab.SeeAsync(".cue", "Last cue");
        Assert.Empty(tab.Errors);
    }

    [Theory, InlineData("kinetics"), InlineData("fir"), InlineData("mng"), InlineData("prediction"), InlineData("tilt")]
    public async Task A_result_shows_its_figure_and_provenance_and_downloads_as_a_report(string analysis)
    {
        await using var tab = await browser.OpenAsync(demo.Address);
        await tab.Page.GotoAsync("/studies/demo/subjects/s01");
        await tab.Page.Locator("#results tr:not(:has-text('samples,'))")
            .GetByRole(AriaRole.Link, new() { Name = analysis, Exact = true })
            .First.ClickAsync();

        await Expect(tab.Page.Locator(".report .wide > svg")).ToBeVisibleAsync();
        await tab.SeeAsync(".provenance", "Input SHA-256");
        Assert.Contains("<svg", await tab.DownloadAsync(() => tab.FollowAsync("Download the report")));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_bad_file_is_explained_and_a_cart_file_gets_its_fit()
    {
        await using var tab = await browser.OpenAsync(demo.Address);
        await tab.Page.GotoAsync("/analyze");

        await tab.UploadAsync("letter.pdf", "%PDF-1.7 no breaths here"u8.ToArray());
        await tab.SeeAsync("[role=alert]", "letter.pdf: The file is a PDF report. Export it as CSV");

        await tab.UploadAsync("cart.csv", CartFile.Simulated());
        await tab.SeeAsync("#outcome", "V'O2");
        Assert.True(await tab.Page.GetByLabel("Recognise the protocol").IsCheckedAsync());
        await tab.Page.GetByLabel("Kinetics", new() { Exact = true }).CheckAsync();
        await tab.Page.FillAsync("[name=kinetics--onset]", "soon");
        await tab.PressAsync("Analyse");
        await tab.SeeAsync("[role=alert]", "'soon' is not a number");

        await tab.Page.FillAsync("[name=kinetics--onset]", "120");
        await tab.PressAsync("Analyse");
        Assert.Equal(25, await TauAsync(tab), 0.2);
        Assert.Contains("cart.csv", await tab.DownloadAsync(() => tab.PressAsync("Download the report")));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_real_workbook_gets_the_published_fit_with_scripts_turned_off()
    {
        var workbook = RealData.PathOf("carts/cosmed-three-steps.xlsx");
        await using var tab = await browser.OpenAsync(demo.Address, runsScripts: false);
        await tab.Page.GotoAsync("/analyze");
        await tab.Page.SetInputFilesAsync("[type=file]", workbook);
        await tab.Page.GetByLabel("Kinetics", new() { Exact = true }).CheckAsync();
        await tab.Page.FillAsync("[name=kinetics--onset]", "360, 1080, 1800");
        await tab.Page.Locator("summary:visible", new() { HasText = "More options" }).ClickAsync();
        await tab.Page.SelectOptionAsync("[name=kinetics--preset]", "whippr");
        await tab.Page.PressAsync("[name=kinetics--onset]", "Enter");

        Assert.Equal(22.712, await TauAsync(tab), 0.05);
    }

    [Fact]
    public async Task A_study_is_analysed_again_and_the_two_rules_are_compared()
    {
        await using var tab = await browser.OpenAsync(demo.Address);
        await tab.Page.GotoAsync("/studies/demo/reanalyze");
        await tab.Page.GetByLabel("Kinetics", new() { Exact = true }).CheckAsync();
        await tab.Page.FillAsync("[name=kinetics--onset]", "360");
        await tab.Page.FillAsync("[name=id]", "first-step");
        await tab.Page.FillAsync("[name=recording]", "step-test");
        await tab.PressAsync("Start");
        await tab.SeeAsync("#operation", "ran on 6 recordings, of which 0 failed");

        await tab.Page.GotoAsync("/studies/demo/cohort");
        await tab.Page.SelectOptionAsync("[name=field]", new SelectOptionValue { Label = "Mean response time (s)" });
        await tab.Page.ClickAsync("summary");
        await tab.Page.SelectOptionAsync("[name=compare]", "within:rule");
        await tab.Page.FillAsync("[name=where]", "rule=first-step, rule=whole-test");
        await tab.PressAsync("Show");

        await tab.SeeAsync(".report", "Paired t");
        await tab.SeeAsync(".report figcaption", "Bland-Altman");
        Assert.Contains(
            "s01,step-test,first-step", await tab.DownloadAsync(() => tab.FollowAsync("All results as CSV")));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task The_grid_has_something_in_every_state()
    {
        await using var tab = await browser.OpenAsync(demo.Address);
        await tab.Page.GotoAsync("/studies/demo/visits");

        foreach (var state in new[] { "missing", "streaming", "needs review", "approved", "failed", "retracted" })
        {
            await tab.SeeAsync("#visits", state);
        }

        await tab.FollowAsync("failed");
        await Expect(tab.Page.Locator("#visits tbody th a")).ToHaveTextAsync(["s05"]);
        await tab.FollowAsync("s05, retest: failed");
        await tab.SeeAsync("#review .problem", "There are no samples of 'vo2'");
        await tab.PictureAsync("review-failed");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task No_page_is_wider_than_a_phone()
    {
        await using var tab = await browser.OpenAsync(demo.Address);
        await tab.Page.GotoAsync("/studies/demo/visits");
        var reviews = await tab.Page.Locator("tr:has-text('s06') a.cell")
            .EvaluateAllAsync<string[]>("links => links.map(link => link.pathname)");
        string[] paths =
        [
            "/",
            "/analyze",
            "/studies/demo",
            "/studies/demo/visits",
            "/studies/demo/import",
            "/studies/demo/design",
            "/studies/demo/subjects/s01",
            "/studies/demo/subjects/s01/recordings/step-test",
            "/studies/demo/cohort?field=kinetics.phases[0].tau&rule=whole-test&compare=by:site",
            .. reviews,
        ];
        foreach (var path in paths)
        {
            await tab.Page.GotoAsync(path);
            await tab.PictureAsync($"demo{path.Split('?')[0].Replace("/studies/demo", "-study").Replace('/', '-')}");
        }

        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task The_archive_of_every_analysis_reproduces()
    {
        using var folder = new TemporaryFolder();
        using var http = new HttpClient { BaseAddress = demo.Address };
        var token = TestContext.Current.CancellationToken;
        var archive = await http.GetByteArrayAsync("/studies/demo/paper.zip", token);
        await File.WriteAllBytesAsync(folder.PathOf("paper.zip"), archive, token);

        var run = await CommandLine.RunAsync("reproduce", folder.PathOf("paper.zip"), "--json");

        // Three subjects' six visits are approved.
        var summary = V1.PaperSummary.Parser.ParseJson(run.Succeeded());
        Assert.InRange(summary.ResultCount, 18, 30);
        Assert.Equal(summary.ResultCount, summary.RecomputedCount);
    }

    private static async Task<double> TauAsync(Tab tab) =>
        double.Parse(
            await tab.Page.Locator("#outcome tr:has(th:text-matches('^tau')) td").First.InnerTextAsync(), null);
}
