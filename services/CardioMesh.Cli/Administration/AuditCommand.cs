using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Client;
using CardioMesh.Transfer;
using CardioMesh.V1;

namespace CardioMesh.Cli.Administration;

internal sealed class AuditCommand()
    : ClientCommand("audit", "List changes of access and plans, corrections, exports and erasures.", example: "audit")
{
    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var service = new AccessService.AccessServiceClient(client.Invoker);
        var all = await Pages.JoinAsync(token =>
            service.ListAuditEntriesAsync(
                new() { PageSize = 1000, PageToken = token }, cancellationToken: cancellationToken));
        Print(parsed, all, () =>
            Terminal.Table(["time", "caller", "action", "resource", "detail"], all.AuditEntries.Select(Row)));
        return 0;
    }

    private static string[] Row(AuditEntry entry) =>
        [$"{entry.Time.ToDateTime():u}", entry.Caller, entry.Action, entry.Resource, entry.Detail];
}
