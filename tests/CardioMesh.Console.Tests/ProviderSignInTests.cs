namespace CardioMesh.Web.Tests;

public sealed class ProviderSignInTests(Browser browser)
{
    [Fact]
    public async Task A_person_signs_in_at_the_provider_with_a_long_token_which_is_renewed_before_it_runs_out()
    {
        using var provider = new IdentityProvider();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Access__OidcAuthority"] = provider.Address;
        server.Environment["CARDIOMESH_Access__OidcClientId"] = "console";
        await server.StartAsync();
        await using var tab = await browser.OpenAsync(server.HttpAddress);
        await tab.Page.GotoAsync("/");
        await tab.PictureAsync("sign-in");

        await AnswerAsync("Deny");
        await tab.SeeAsync("[role=alert]", "was refused by your organisation");

        provider.ChangeAccess = token => token.Claims.Remove("cardiomesh_role");
        await AnswerAsync("Allow");
        await tab.SeeAsync("[role=alert]", "gives no role here");

        provider.ChangeAccess = token => token.Claims["groups"] = new string('g', 5000);
        await AnswerAsync("Allow");
        await tab.SeeAsync("header", "site north");
        Assert.Equal(0, provider.RenewalCount);
        await tab.PressAsync("Sign out");

        provider.ChangeAccess = token => token.Expires = DateTime.UtcNow.AddMinutes(2);
        await AnswerAsync("Allow");
        await tab.SeeAsync("header", "site north");
        await tab.FollowAsync("Sample size");
        await tab.SeeAsync("h1", "Sample size");
        Assert.Equal(1, provider.RenewalCount);

        await tab.PressAsync("Sign out");
        await tab.SeeAsync("h1", "Sign in");
        Assert.Equal(["cardiomesh-form"], (await tab.Page.Context.CookiesAsync()).Select(cookie => cookie.Name).Where(
            name => name.StartsWith("cardiomesh", StringComparison.Ordinal)));

        async Task AnswerAsync(string choice)
        {
            await tab.FollowAsync("Sign in with your organisation");
            await tab.FollowAsync(choice);
        }
    }
}
