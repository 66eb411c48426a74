using System.Net;
using System.Net.Sockets;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Studies;

public class DemoTests
{
    [Fact]
    public async Task In_a_script_the_demo_ends_by_itself_finds_what_it_simulated_and_uses_no_real_store_or_proxy()
    {
        using var proxy = new TcpListener(IPAddress.Loopback, 0);
        proxy.Start();
        var start = CommandLine.StartInfo("demo", "--json");
        start.RedirectStandardInput = true;
        start.Environment["CARDIOMESH_Store__Postgres"] = $"Host=127.0.0.1;Port={FreePort.Next()}";
        start.Environment["http_proxy"] = start.Environment["https_proxy"] = $"http://{proxy.LocalEndpoint}";
        start.Environment["no_proxy"] = start.Environment["NO_PROXY"] = null;

        var summary = DemoSummary.Parser.ParseJson((await ChildProcess.RunAsync(start)).Succeeded());

        Assert.Equal(["All of this data is simulated."], summary.Warnings);
        Assert.Equal(3, summary.Comparisons.DistinctBy(visit => visit.Site).Count());
        Assert.All(summary.Comparisons, visit => Assert.NotNull(visit.Fitted));
        Assert.All(
            summary.Comparisons.Where(visit => visit.Quantity == "tau (s)"),
            visit => Assert.InRange(visit.Fitted.Value / visit.Truth, 0.75, 1.25));
        Assert.Contains(summary.Results, result => result.Kinetics is not null);
        Assert.False(proxy.Pending());
    }
}
