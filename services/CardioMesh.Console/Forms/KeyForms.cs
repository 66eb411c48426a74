using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.V1;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Serving;

namespace CardioMesh.Web.Forms;

internal static class KeyForms
{
    public static async Task SubmitAsync(PageRequest page)
    {
        // The first key, or revoking one's own, ends this very request, and its answer must still arrive.
        page.Http.RequestAborted = CancellationToken.None;
        if (page.Input("act") is "revoke")
        {
            await KeysOf(page).RevokeApiKeyAsync(new() { Name = page.Input("key") });
            page.SeeAgain();
            return;
        }

        var (wanted, made) = (Read(page), new List<ApiKey>());
        if (page.Get<KeyRing>().IsOpen)
        {
            var own = wanted.Role is "administrator"
                ? wanted
                : new() { Role = "administrator", DisplayName = "The first key" };
            made.Add(await KeysOf(page).CreateApiKeyAsync(new() { ApiKey = own }));
            page.Http.SignIn(made[0].Secret);
        }

        if (made is [] || wanted.Role is not "administrator")
        {
            made.Add(await KeysOf(page).CreateApiKeyAsync(new() { ApiKey = wanted }));
        }

        await page.ShowAsync<KeysPage>((nameof(KeysPage.Made), made));
    }

    public static AccessService.AccessServiceClient KeysOf(PageRequest page) => new(page.Api.Invoker);

    /// <summary>Checked first, so that a slip cannot leave the first key made and never shown.</summary>
    private static ApiKey Read(PageRequest page)
    {
        var role = page.Input("role");
        var key = new ApiKey
        {
            Role = role,
            Study = role is "site" or "analyst" ? page.Resource.Id : "",
            Site = role is "site" ? page.Input("site") : "",
            DisplayName = page.Input("title"),
        };
        OptionCheck.Require(role is not "site" || key.Site is not "", "site", "Say which site the key is for.");
        OptionCheck.Require(key.DisplayName.Length <= 256, "title", "That is too long a name. Shorten it.");
        Caller.Of(id: "", key.Role, key.Study, key.Site);
        return key;
    }
}
