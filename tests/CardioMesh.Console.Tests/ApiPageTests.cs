namespace CardioMesh.Web.Tests;

public sealed class ApiPageTests(Browser browser, KeyedStudy study) : IClassFixture<KeyedStudy>
{
    [Fact]
    public async Task The_page_shows_the_operations_and_calls_one_and_fetches_nothing_from_elsewhere()
    {
        await using var tab = await browser.OpenAsync(study.Address);
        await tab.Page.GotoAsync("/api");
        await tab.Page.FillAsync("[name=key]", study.AnalystKey);
        await tab.PressAsync("Sign in");
        await tab.SeeAsync("header", "analyst");

        await tab.Page.GotoAsync("/api");
        await tab.Page.ClickAsync(".scheme-container .authorize");
        await tab.Page.FillAsync(".auth-container input", study.AnalystKey);
        await tab.Page.ClickAsync(".auth-container .authorize");
        await tab.Page.ClickAsync(".close-modal");
        await tab.Page.ClickAsync("[id$=_FitKinetics] .opblock-summary-control");
        await tab.SeeAsync("[id$=_FitKinetics] .opblock-body", "\"onsets\"");
        await tab.Page.ClickAsync("[id$=_GetStudy] .opblock-summary-control");
        await tab.Page.ClickAsync("[id$=_GetStudy] .try-out__btn");
        await tab.Page.FillAsync("[id$=_GetStudy] [placeholder=study]", "trial");
        await tab.PressAsync("Execute");

        await tab.SeeAsync(".live-responses-table", "\"name\": \"studies/trial\"");
        Assert.Empty(tab.Errors);
    }
}
