using System.Net;
using static Microsoft.Playwright.Assertions;

namespace CardioMesh.Web.Tests;

public class AccessTests(Browser browser, KeyedStudy study) : IClassFixture<KeyedStudy>
{
    private const string Cohort = "/studies/trial/cohort?field=kinetics.phases[0].tau&compare=by:";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_keyboard_signs_in_and_all_free_text_shows_as_text()
    {
        await using var tab = await browser.OpenAsync(study.Address);
        await tab.Page.GotoAsync("/studies/trial");
        await TypeKeyAsync("wrong");
        await tab.SeeAsync("[role=alert]", "That key is not known");
        await TypeKeyAsync(study.AnalystKey);
        await SeeAsTextAsync(".studies");
        Assert.Equal("", await tab.Page.EvaluateAsync<string>("document.cookie"));

        (string Path, string Selector)[] places =
        [
            ("/studies/trial", "h1"),
            ("/studies/trial", "td.prose"),
            ("/studies/trial/subjects/north-1", ".lead"),
            ("/studies/trial/subjects/north-1/recordings/visit", ".markers"),
            (Cohort + "group", ".report tbody"),
        ];
        foreach (var (path, selector) in places)
        {
            await tab.Page.GotoAsync(path);
            await SeeAsTextAsync(selector);
        }

        await tab.FollowAsync("Analyse a file");
        await tab.UploadAsync("<i id=planted>&amp;.csv", CartFile.Simulated());
        await SeeAsTextAsync(".subtitle", "<i id=planted>&amp;.csv");
        await tab.UploadAsync("<i id=planted>empty.csv", []);
        await SeeAsTextAsync("[role=alert]", "<i id=planted>empty.csv");

        await tab.PressAsync("Sign out");
        await tab.SeeAsync("h1", "Sign in");
        await tab.Page.GotoAsync("/studies/trial");
        await tab.SeeAsync("h1", "Sign in");
        Assert.Empty(tab.Errors);

        async Task TypeKeyAsync(string key)
        {
            await Expect(tab.Page.Locator("[name=key]")).ToBeFocusedAsync();
            await tab.Page.Keyboard.InsertTextAsync(key);
            await tab.Page.Keyboard.PressAsync("Enter");
        }

        async Task SeeAsTextAsync(string selector, string text = KeyedStudy.Markup)
        {
            await tab.SeeAsync(selector, text);
            Assert.Equal(0, await tab.Page.Locator("i").CountAsync());
        }
    }

    [Fact]
    public async Task The_overview_counts_gaps_and_failures()
    {
        using var http = ClientOf(study.AnalystKey);

        var page = await http.GetStringAsync("/studies/trial", Cancellation);

        Assert.Matches(@"Gaps</dt>\s*<dd>2<", page);
        Assert.Matches(@"Failed analyses</dt>\s*<dd>2<", page);
        Assert.Matches(@"Streaming now</dt>\s*<dd>0<", page);
    }

    [Theory]
    [InlineData("/studies/trial"), InlineData("/studies/trial?site=south"), InlineData("/studies/trial/results.csv")]
    [InlineData(Cohort + "site"), InlineData("/studies/trial/cohort/report?field=kinetics.rss&compare=by:site")]
    public async Task A_site_sees_nothing_of_another_that_an_analyst_does(string path)
    {
        using var north = ClientOf(study.NorthKey);
        using var analyst = ClientOf(study.AnalystKey);

        Assert.Contains("south", await analyst.GetStringAsync(path, Cancellation));
        Assert.Contains("north", await north.GetStringAsync(path, Cancellation));
        Assert.DoesNotContain("south", await north.GetStringAsync(path, Cancellation));
    }

    [Theory, InlineData(""), InlineData("/recordings/visit"), InlineData("/recordings/visit/results/3/report")]
    public async Task A_site_cannot_tell_another_s_subject_from_none(string rest)
    {
        using var north = ClientOf(study.NorthKey);

        using var real = await north.GetAsync($"/studies/trial/subjects/south-1{rest}", Cancellation);
        using var absent = await north.GetAsync($"/studies/trial/subjects/south-2{rest}", Cancellation);

        Assert.Equal(HttpStatusCode.Forbidden, real.StatusCode);
        Assert.Equal(
            await real.Content.ReadAsStringAsync(Cancellation), await absent.Content.ReadAsStringAsync(Cancellation));
        Assert.DoesNotContain("Another study", await north.GetStringAsync("/", Cancellation));
    }

    [Fact]
    public async Task An_upload_cannot_be_given_to_the_model_of_a_study_that_the_key_may_not_read()
    {
        await using var tab = await browser.OpenAsync(study.Address);
        await tab.Page.SetExtraHTTPHeadersAsync([new("Authorization", $"Bearer {study.AnalystKey}")]);
        await tab.Page.GotoAsync("/analyze");
        await tab.UploadAsync("cart.csv", CartFile.Simulated());
        await tab.Page.CheckAsync("[value='vo2 predict']");
        await tab.Page.FillAsync("[name='vo2 predict--model']", "studies/other/models/m/versions/1");
        await tab.PressAsync("Analyse");

        await tab.SeeAsync("[role=alert]", "This key may not do that");
        Assert.Equal(0, await tab.Page.Locator("[name$='-file']").CountAsync());
    }

    [Fact]
    public async Task A_site_analyses_its_own_recordings_again_and_never_under_an_id_in_use()
    {
        await using var tab = await browser.OpenAsync(study.Address);
        await tab.Page.SetExtraHTTPHeadersAsync([new("Authorization", $"Bearer {study.NorthKey}")]);

        await StartAsync("again");
        await tab.SeeAsync("#operation", "ran on 0 recordings");
        await tab.SeeAsync("#operation", "and 1 without the channels");
        await StartAsync("fit");
        await tab.SeeAsync("#operation", "A different rule has the id 'fit'");

        // No recording has this channel, so the study that the other tests read stays as it is.
        async Task StartAsync(string id)
        {
            await tab.Page.GotoAsync("/studies/trial/reanalyze");
            await tab.Page.CheckAsync("[value=kinetics]");
            await tab.Page.FillAsync("[name=kinetics--onset]", "120");
            await tab.Page.FillAsync("[name=kinetics--channel]", "hr");
            await tab.Page.FillAsync("[name=id]", id);
            await tab.PressAsync("Start");
        }
    }

    [Fact]
    public async Task Markup_in_place_of_a_subject_s_id_is_refused_and_quoted_as_text()
    {
        using var analyst = ClientOf(study.AnalystKey);

        using var response = await analyst.GetAsync("/studies/trial/subjects/<i>", Cancellation);

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains("&lt;i&gt;", await response.Content.ReadAsStringAsync(Cancellation));
    }

    [Theory, InlineData("/sign-in"), InlineData("/analyze"), InlineData("/studies/trial/reanalyze")]
    public async Task A_form_without_its_token_is_refused(string path)
    {
        using var north = ClientOf(study.NorthKey);
        using var form = await north.GetAsync(path, Cancellation);
        using var fields = new FormUrlEncodedContent([new("key", study.NorthKey), new("token", new string('0', 32))]);

        using var response = await north.PostAsync(path, fields, Cancellation);

        Assert.StartsWith("default-src 'none'", Assert.Single(form.Headers.GetValues("Content-Security-Policy")));
        Assert.Equal(HttpStatusCode.Forbidden, response.StatusCode);
        Assert.Contains("The form is out of date", await response.Content.ReadAsStringAsync(Cancellation));
    }

    private HttpClient ClientOf(string key) =>
        new() { BaseAddress = study.Address, DefaultRequestHeaders = { Authorization = new("Bearer", key) } };
}
