using CardioMesh.EndToEnd.Tests.Mesh;

namespace CardioMesh.EndToEnd.Tests.Cluster;

[Collection<WholeCluster>]
public sealed class TlsClusterTests
{
    [Fact]
    public async Task One_trace_spans_the_command_gateway_silo_and_kinetics_processes_which_all_speak_tls_with_a_chain()
    {
        using var folder = new TemporaryFolder();
        using var collector = new OtlpCollector();
        await using var cluster = new LocalCluster();
        var certificate = TestCertificate.Write(folder);
        foreach (var server in cluster.Servers)
        {
            server.UseTls(certificate);
            collector.Configure(server.Environment);
        }

        await cluster.StartAsync();
        var stream = CommandLine.StartInfo(
            "stream", SimulatedSteps.WriteFirstStep(folder), "--server", cluster.Gateway.Url,
            "--study", "trial", "--subject", "p1", "--recording", "visit", "--analyze", "kinetics --onset 180");
        stream.Environment["SSL_CERT_FILE"] = certificate.Root;
        stream.Environment["CARDIOMESH_KEY"] = LocalCluster.AdministratorKey;
        collector.Configure(stream.Environment);

        (await ChildProcess.RunAsync(stream)).Succeeded();

        await Eventually.TrueAsync(
            () => Task.FromResult(IsWhole()), "the trace has arrived whole from all four processes");
        Assert.StartsWith("https://", cluster.Gateway.Url);

        bool IsWhole()
        {
            var traceId = collector.Spans.FirstOrDefault(span => span.Name == "due kinetics")?.TraceId;
            var trace = collector.Spans.Where(span => span.TraceId == traceId).ToList();
            var ids = trace.Select(span => span.SpanId).ToHashSet();
            return trace.Count(span => !ids.Contains(span.ParentId)) == 1
                && trace.Select(span => span.Service).ToHashSet()
                    .SetEquals(["cardiomesh-client", "cardiomesh-gateway", "cardiomesh-silo", "cardiomesh-kinetics"]);
        }
    }
}
