using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Web.Serving;

namespace CardioMesh.Web.Forms;

internal static class SignInForms
{
    public static async Task SignInAsync(PageRequest page)
    {
        var key = page.Input("key");
        var (isAccepted, fault) = await page.Http.CheckAsync(key);
        OptionCheck.Require(
            isAccepted,
            "key",
            TokenFaults.MessageOf(fault ?? "")
            ?? "That key is not known, or has been revoked. Check it, or ask your administrator for another.");
        page.Http.SignIn(key);
        page.SeeOther("/");
    }

    public static Task GoToProviderAsync(PageRequest page) => page.Get<AccessSettings>().OidcClientId is null
        ? throw RefusalException.Conflict("NO_PROVIDER", "This server has no sign-in provider. Sign in with a key.")
        : ProviderSignIn.StartAsync(page.Http);

    public static Task SignOutAsync(PageRequest page)
    {
        page.Http.SignOut();
        page.SeeOther(BrowserPageAttribute.SignInPath);
        return Task.CompletedTask;
    }
}
