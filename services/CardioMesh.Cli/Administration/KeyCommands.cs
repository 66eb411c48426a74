using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Administration;

internal sealed class CreateKeyCommand : ClientCommand
{
    private readonly Option<string> role = new Option<string>("--role")
    {
        Description = "What it may do.",
        Required = true,
    }
        .AcceptOnlyFromAmong("administrator", "site", "analyst", "service");

    private readonly IdOption study = new("--study", "The one study that it covers. An analyst needs one.");
    private readonly IdOption site = new("--site", "The site, for a site's key.");
    private readonly Option<string> title = new("--title") { Description = "Whose it is.", HelpName = "TEXT" };

    public CreateKeyCommand()
        : base(
            "create",
            "Create a key and print its secret, which cannot be shown again.",
            example: "keys create --role site --site north")
    {
        Add(role);
        Add(study);
        Add(site);
        Add(title);
    }

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var wanted = new ApiKey
        {
            Role = parsed.GetRequiredValue(role),
            Study = parsed.GetValue(study) ?? "",
            Site = parsed.GetValue(site) ?? "",
            DisplayName = parsed.GetValue(title) ?? "",
        };
        var key = await new AccessService.AccessServiceClient(client.Invoker)
            .CreateApiKeyAsync(new() { ApiKey = wanted }, cancellationToken: cancellationToken);
        Print(parsed, key, () =>
        {
            // The secret alone goes to standard output, for a script to capture.
            Terminal.Note($"Created {key.Name}. Keep its secret: it cannot be shown again.");
            Terminal.Line(key.Secret);
        });
        return 0;
    }
}

internal sealed class ListKeysCommand()
    : ClientCommand("list", "List the keys.", example: "keys list")
{
    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var service = new AccessService.AccessServiceClient(client.Invoker);
        var all = await Pages.JoinAsync(
            token => service.ListApiKeysAsync(new() { PageToken = token }, cancellationToken: cancellationToken));
        Print(
            parsed,
            all,
            () => Terminal.Table(["key", "role", "study", "site", "title", "revoked"], all.ApiKeys.Select(Row)));
        return 0;
    }

    private static string[] Row(ApiKey key) =>
        [key.Name.Split('/')[^1], key.Role, key.Study, key.Site, key.DisplayName, $"{key.RevokeTime?.ToDateTime():u}"];
}

internal sealed class RevokeKeyCommand : ClientCommand
{
    private readonly Argument<string> id = new("KEY") { Description = "The key's id, as 'keys list' shows it." };

    public RevokeKeyCommand()
        : base("revoke", "Revoke a key, and end its open streams.", example: "keys revoke 3f9c01d2a7b4") =>
        Add(id);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new RevokeApiKeyRequest { Name = $"apiKeys/{parsed.GetRequiredValue(id).Split('/')[^1]}" };
        var key = await new AccessService.AccessServiceClient(client.Invoker)
            .RevokeApiKeyAsync(request, cancellationToken: cancellationToken);
        Print(parsed, key, () => Terminal.Line($"Revoked {key.Name}."));
        return 0;
    }
}
