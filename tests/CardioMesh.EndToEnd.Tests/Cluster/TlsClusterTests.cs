using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CardioMesh.EndToEnd.Tests.Mesh;

namespace CardioMesh.EndToEnd.Tests.Cluster;

[Collection<WholeCluster>]
public sealed class TlsClusterTests
{
    [Fact]
    public async Task One_trace_spans_the_command_gateway_silo_and_kinetics_processes_which_all_speak_tls()
    {
        using var folder = new TemporaryFolder();
        using var collector = new OtlpCollector();
        await using var cluster = new LocalCluster();
        var (certificate, key) = WriteCertificate(folder);
        foreach (var server in cluster.Servers)
        {
            server.UseTls(certificate, key);
            collector.Configure(server.Environment);
        }

        await cluster.StartAsync();
        var stream = CommandLine.StartInfo(
            "stream", SimulatedSteps.WriteFirstStep(folder), "--server", cluster.Gateway.Url,
            "--study", "trial", "--subject", "p1", "--recording", "visit", "--analyze", "kinetics --onset 180");
        stream.Environment["SSL_CERT_FILE"] = certificate;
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

    private static (string Certificate, string Key) WriteCertificate(TemporaryFolder folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (
            folder.Write("certificate.pem", certificate.ExportCertificatePem()),
            folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
    }
}
