using System.IO.Compression;
using System.Text.RegularExpressions;
using CardioMesh.Core;
using CardioMesh.Formats.Exports;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace CardioMesh.Web.Tests;

/// <summary>From the first file to the paper, on real recordings, with no command but <c>serve</c>.</summary>
public sealed partial class WholeStudyTests(Browser browser) : IAsyncLifetime
{
    private const string Tau = "Phase II time constant";

    private readonly ServerProcess server = new();
    private readonly TemporaryFolder folder = new();
    private Tab tab;

    private IPage Page => tab.Page;

    public async ValueTask InitializeAsync()
    {
        await server.StartAsync();
        tab = await browser.OpenAsync(server.HttpAddress);
    }

    public async ValueTask DisposeAsync()
    {
        await tab.DisposeAsync();
        await server.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task A_study_is_run_in_the_browser_and_its_archive_reproduces_the_numbers()
    {
        var cyclists = RealData.PathOf("cyclists");
        await CreateStudyAsync();
        await MakeKeyAsync();
        await ImportAsync(cyclists);
        var tau = await CorrectAndApproveAsync();
        await RetractAsync();
        await ApproveTheRestAsync();
        var paired = await CompareAsync();
        await ReproduceAsync(tau, paired);
        Assert.Empty(tab.Errors);
    }

    private static double NumberIn(string text) => double.Parse(FirstNumber().Match(text).Value, null);

    [GeneratedRegex(@"-?\d+(\.\d+)?")]
    private static partial Regex FirstNumber();

    private ILocator Labelled(string label) => Page.GetByLabel(label, new() { Exact = true });

    private async Task CreateStudyAsync()
    {
        await Page.GotoAsync("/");
        await tab.FollowAsync("New study");
        await Labelled("Title").FillAsync("Cycling trial");
        await Page.FillAsync("[name=sites]", "north\nsouth");
        await Labelled("Name of visit 1").FillAsync("Pre");
        await Labelled("Name of visit 2").FillAsync("Post");
        await tab.PictureAsync("new-study");
        await tab.PressAsync("Create the study");
        await tab.SeeAsync("#visits", "no subjects yet");

        await tab.FollowAsync("Plan");
        await tab.SeeAsync("tbody tr", "Kinetics");
        await tab.PictureAsync("plan");
    }

    private async Task MakeKeyAsync()
    {
        await tab.FollowAsync("Keys");
        await Page.SelectOptionAsync("[name=site]", "south");
        await tab.PressAsync("Make the key");
        await tab.SeeAsync("[data-role=site]", $"cardiomesh import FOLDER --server {server.Url.TrimEnd('/')}");
        var secret = await Page.Locator("[data-role=site] code").First.InnerTextAsync();
        await tab.PictureAsync("keys");

        await tab.FollowAsync("Keys");
        await tab.SeeAsync("header", "administrator");
        Assert.DoesNotContain(secret, await Page.ContentAsync());
    }

    /// <summary>Two of each cyclist's steps stand in for the study's visits.</summary>
    private async Task ImportAsync(string cyclists)
    {
        await tab.FollowAsync("Import");
        await Labelled("Choose a folder").SetInputFilesAsync(cyclists);
        await tab.SeeAsync("#outcome tr:has-text('c2/visit-2-cart.csv')", "1 step in work rate");
        await tab.SeeAsync("#outcome tr:has-text('visits.csv')", "No time column was found");
        await tab.PictureAsync("import-first");

        await Labelled("visit of visit-2").FillAsync("Pre");
        await Labelled("visit of visit-6").FillAsync("Post");
        foreach (var unwanted in new[] { 1, 3, 4, 5 })
        {
            await Labelled($"leave out visit-{unwanted}").CheckAsync();
        }

        foreach (var (subject, site) in new[] { ("c1", "north"), ("c2", "north"), ("c3", "south") })
        {
            await Labelled($"site of {subject}").SelectOptionAsync(site);
        }

        // The third cyclist's last step was too short, so another is taken in its place.
        await Labelled("leave out c3/visit-6-cart.csv").CheckAsync();
        await Labelled("leave out c3/visit-6-ergometer.csv").CheckAsync();
        await Labelled("leave out visit-4").UncheckAsync();
        await Labelled("visit of c3/visit-4-cart.csv").FillAsync("Post");
        await Labelled("visit of c3/visit-4-ergometer.csv").FillAsync("Post");
        await tab.PressAsync("Check again");
        await tab.SeeAsync("#outcome [role=status]", "ready: 16");
        await tab.PictureAsync("import");

        await tab.PressAsync("Import");
        await tab.SeeAsync("#outcome [role=status]", "stored: 16");
        await tab.PressAsync("Check again");
        await tab.SeeAsync("#outcome [role=status]", "already stored: 16");
    }

    /// <returns>The time constant that was approved.</returns>
    private async Task<double> CorrectAndApproveAsync()
    {
        await tab.FollowAsync("Visits");
        await Expect(Page.Locator("#visits .needsreview")).ToHaveCountAsync(6);
        await Expect(Page.Locator("#visits thead th")).ToHaveTextAsync(["Subject", "Pre", "Post", "Other recordings"]);
        await tab.FollowAsync("c1, Post: needs review");
        var first = await FindingAsync(column: 1);

        await DragAsync(from: 230, to: 250);
        await tab.SeeAsync(".corrections li", "from 2");
        var second = await FindingAsync(column: 1);
        Assert.Equal(first, await FindingAsync(column: 2));
        Assert.NotEqual(first, second);

        var onset = NumberIn(await Page.InputValueAsync("[name=kinetics--onset]"));
        await DragAsync(from: onset, to: onset - 12);
        await tab.SeeAsync(".corrections", "Set for this recording");
        Assert.Equal(onset - 12, NumberIn(await Page.InputValueAsync("[name=kinetics--onset]")), tolerance: 1.5);
        Assert.Equal(second, await FindingAsync(column: 2));
        Assert.NotEqual(second, await FindingAsync(column: 1));

        await Page.Locator(".timeline.wide circle").Nth(150).ClickAsync(new() { Force = true });
        await Expect(Page.Locator(".corrections li")).ToHaveCountAsync(2);
        await tab.SeeAsync(".corrections ul", "at ");
        await tab.PictureAsync("review");

        var tau = NumberIn(await FindingAsync(column: 1));
        await Page.Keyboard.PressAsync("a");
        await tab.SeeAsync("h1", "c2, Pre");
        return tau;
    }

    private Task<string> FindingAsync(int column) =>
        Page.Locator($"#findings tr:has-text('{Tau}') td").Nth(column - 1).InnerTextAsync();

    private async Task DragAsync(double from, double to)
    {
        await Page.WaitForLoadStateAsync();
        var timeline = Page.Locator(".timeline.wide");
        var ends = await timeline.EvaluateAsync<float[]>(
            """
            (holder, times) => times.map(time => {
              const { from, to, left, right } = holder.dataset;
              const x = +left + (time - from) / (to - from) * (right - left);
              return new DOMPoint(x, 0).matrixTransform(holder.firstElementChild.getScreenCTM()).x;
            })
            """,
            new[] { from, to });
        var y = (await timeline.BoundingBoxAsync()).Y + 100;
        await Page.Mouse.MoveAsync(ends[0], y);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(ends[1], y, new() { Steps = 4 });
        await Page.Mouse.UpAsync();
    }

    private async Task RetractAsync()
    {
        await Page.FillAsync("[data-act=retract] [name=reason]", "=a leaking mask");
        await tab.PressAsync("Retract the visit");
        await tab.SeeAsync("#review", "this recording is retracted");
        await tab.FollowAsync("History");
        await tab.SeeAsync("#results", "withdrawn");
        await tab.PictureAsync("history");
        await tab.FollowAsync("cycling-trial");
        await tab.SeeAsync("#visits tr:has-text('c2')", "retracted");
        await tab.PictureAsync("visits");
    }

    private async Task ApproveTheRestAsync()
    {
        await tab.FollowAsync("Start reviewing");
        foreach (var visit in new[] { "c1, Pre", "c2, Post", "c3, Pre", "c3, Post" })
        {
            await tab.SeeAsync("h1", visit);
            await Page.WaitForLoadStateAsync();
            await Page.Keyboard.PressAsync("a");
        }

        await Expect(Page.Locator("#visits .approved")).ToHaveCountAsync(5);
    }

    /// <returns>The paired t.</returns>
    private async Task<double> CompareAsync()
    {
        await tab.FollowAsync("Cohort");
        await Page.SelectOptionAsync("[name=field]", new SelectOptionValue { Label = $"{Tau} (s)" });
        await Page.GetByLabel("Only approved results").CheckAsync();
        await tab.PressAsync("Show");
        await tab.SeeAsync(".subtitle", "approved=yes");

        var drawn = await Page.Locator(".report .wide text").AllTextContentsAsync();
        Assert.Equal(["Pre", "Post"], drawn.Where(text => text is "Pre" or "Post"));
        Assert.Contains($"{Tau} (s)", drawn);
        await tab.PictureAsync("cohort");
        var statistic = await Page.Locator(".report tr:has-text('Paired t') td").Nth(1).InnerTextAsync();
        Assert.StartsWith("t(1) = ", statistic);
        return NumberIn(statistic["t(1) = ".Length..]);
    }

    private async Task ReproduceAsync(double tau, double paired)
    {
        await tab.FollowAsync("For the paper");
        await tab.PictureAsync("paper");
        var download = await Page.RunAndWaitForDownloadAsync(() => tab.PressAsync("Download the archive"));
        await download.SaveAsAsync(folder.PathOf(download.SuggestedFilename));
        await ZipFile.ExtractToDirectoryAsync(folder.PathOf(download.SuggestedFilename), folder.PathOf("paper"));
        await server.KillAsync();

        var sheets = Workbook.Read(folder.PathOf("paper/results.xlsx"), Limits.Default)
            .ToDictionary(sheet => sheet.Name, sheet => sheet.Rows);
        var column = Array.IndexOf(sheets["Results"][0], $"{Tau} (s)");
        Assert.Equal(tau, (double)sheets["Results"].Single(row => row is ["c1", _, _, "Post", ..])[column], 0.051);
        var test = sheets["Tests"].Single(row => row is [$"{Tau} by visit", "Paired t", ..]);
        Assert.Equal(paired, (double)test[3], 0.001);
        Assert.Contains(sheets["Left out, each"], row => row is ["c2", "Pre", _, "retracted", "=a leaking mask"]);

        var command = File.ReadLines(folder.PathOf("paper/README.txt")).Single(line => line.Contains("  cardiomesh "));
        var start = CommandLine.StartInfo(command.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..]);
        start.WorkingDirectory = folder.Root;
        var output = (await ChildProcess.RunAsync(start)).Succeeded();
        Assert.Contains($"t(1) = {paired}", output);
        Assert.Matches(@"Computed 5 results again from their samples\. All \d{3} numbers agree", output);
    }
}
