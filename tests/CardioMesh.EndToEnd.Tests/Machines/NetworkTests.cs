using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using CardioMesh.EndToEnd.Tests.Mesh;

namespace CardioMesh.EndToEnd.Tests.Machines;

/// <summary>What stands between a user and a server in a laboratory or a hospital.</summary>
public sealed class NetworkTests : IDisposable
{
    private const string Key = LocalCluster.AdministratorKey;

    private readonly TemporaryFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Behind_the_given_nginx_one_can_sign_in_upload_a_large_file_and_stream()
    {
        await using var server = await StartAsync(proxies: "127.0.0.1");
        var (certificate, port) = (TestCertificate.Write(folder), FreePort.Next());
        await using var nginx = await StartNginxAsync(server, certificate, port);
        var site = new Uri($"https://localhost:{port}");
        using var http = ConsoleForms.ClientOf(site, Key, certificate);
        http.DefaultRequestHeaders.Add("Origin", site.GetLeftPart(UriPartial.Authority));
        var rows = Enumerable.Range(0, 400_000).Select(second => $"{second},{60 + second % 30}");
        var large = File.ReadAllBytes(folder.Write("large.csv", $"time (s),hr (bpm)\n{string.Join('\n', rows)}"));
        var stream = CommandLine.StartInfo(
            "stream", SimulatedSteps.WriteFirstStep(folder), "--server", $"{site}",
            "--study", "trial", "--subject", "p1", "--recording", "visit", "--analyze", "kinetics --onset 180");
        (stream.Environment["SSL_CERT_FILE"], stream.Environment["CARDIOMESH_KEY"]) = (certificate.Root, Key);

        var fitted = (await ChildProcess.RunAsync(stream)).Succeeded();
        using var signedIn = await http.SubmitAsync("/sign-in", [$"key={Key}"]);
        using var uploaded = await http.SubmitAsync("/analyze", [], ("large.csv", large));
        using var made = await http.SubmitAsync("/studies/trial/keys", ["act=create", "role=site", "site=north"]);

        Assert.Contains("tau", fitted);
        Assert.Equal((HttpStatusCode.OK, site), (signedIn.StatusCode, signedIn.RequestMessage.RequestUri));
        Assert.Contains("400,000", await uploaded.Content.ReadAsStringAsync(Cancellation));
        Assert.Contains($"--server https://localhost:{port} ", await made.Content.ReadAsStringAsync(Cancellation));
    }

    [Theory, InlineData(""), InlineData("10.0.0.0/24, 127.0.0.2")]
    public async Task A_forwarded_host_from_anyone_else_is_not_believed(string proxies)
    {
        await using var server = await StartAsync(proxies);
        using var http = ConsoleForms.ClientOf(server.HttpAddress, Key);
        http.DefaultRequestHeaders.Add("Origin", "https://study.example");
        http.DefaultRequestHeaders.Add("X-Forwarded-Host", "study.example");

        using var response = await http.SubmitAsync("/sign-in", [$"key={Key}"]);

        Assert.Equal(HttpStatusCode.Forbidden, response.StatusCode);
        Assert.Contains("Access__Proxies", await response.Content.ReadAsStringAsync(Cancellation));
    }

    [Fact]
    public async Task A_watch_whose_connection_is_dropped_in_silence_finds_out_and_misses_nothing()
    {
        await using var server = await StartAsync(proxies: null);
        using var api = new Api(server.GrpcAddress, Key);
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(V1.Trigger.RecordingClosed));
        using var firewall = new Firewall(server.GrpcAddress.Port);
        var start = CommandLine.StartInfo("watch", "--server", firewall.Url, "--study", study.Split('/')[1], "--json");
        start.Environment["CARDIOMESH_KEY"] = Key;
        using var watch = Process.Start(start);
        try
        {
            Assert.Contains(await AnalyseAsync(), await NextLineAsync());

            firewall.ForgetConnections();

            Assert.Contains(await AnalyseAsync(), await NextLineAsync());
        }
        finally
        {
            watch.Kill();
        }

        Task<string> NextLineAsync() =>
            watch.StandardOutput.ReadLineAsync(Cancellation).AsTask().WaitAsync(TimeSpan.FromMinutes(3));

        async Task<string> AnalyseAsync()
        {
            var recording = await api.NewRecordingAsync(study);
            await api.SendAsync(recording, SimulatedSteps.Batches());
            await api.CloseAsync(recording);
            return recording;
        }
    }

    public void Dispose() => folder.Dispose();

    private static async Task<ServerProcess> StartAsync(string proxies)
    {
        var server = new ServerProcess
        {
            Environment = { ["CARDIOMESH_Access__AdministratorKey"] = Key, ["CARDIOMESH_Access__Proxies"] = proxies },
        };
        await server.StartAsync();
        return server;
    }

    /// <summary>The shipped file, with only its ports and certificate changed.</summary>
    private Task<Daemon> StartNginxAsync(ServerProcess server, TestCertificate certificate, int port)
    {
        var site = File.ReadAllText(Repository.PathOf("deploy/nginx.conf"))
            .Replace("listen 443", $"listen 127.0.0.1:{port}")
            .Replace("/etc/ssl/cardiomesh/chain.pem", certificate.Chain)
            .Replace("/etc/ssl/cardiomesh/key.pem", certificate.Key)
            .Replace("127.0.0.1:5050", server.GrpcAddress.Authority)
            .Replace("127.0.0.1:5080", server.HttpAddress.Authority);
        string[] kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var scratch = string.Concat(kinds.Select(kind => $"{kind}_temp_path {folder.PathOf(kind)};"));
        var whole =
            $"daemon off; master_process off; pid {folder.PathOf("pid")}; events {{}} http {{ access_log off; "
            + $"{scratch}\n{site} }}";
        return Daemon.StartAsync(port, "nginx", "-e", "stderr", "-c", folder.Write("nginx.conf", whole));
    }

    /// <summary>Relays connections, and can stop carrying those that are open without closing them.</summary>
    private sealed class Firewall : IDisposable
    {
        private readonly TcpListener listener = new(IPAddress.Loopback, 0);
        private readonly List<TcpClient> ends = [];
        private CancellationTokenSource known = new();

        public Firewall(int port)
        {
            listener.Start();
            _ = RelayAsync(port);
        }

        public string Url => $"http://{listener.LocalEndpoint}";

        public void ForgetConnections() => Interlocked.Exchange(ref known, new()).Cancel();

        public void Dispose()
        {
            listener.Dispose();
            known.Dispose();
            ends.ForEach(end => end.Dispose());
        }

        private async Task RelayAsync(int port)
        {
            while (true)
            {
                var (near, far) = (await listener.AcceptTcpClientAsync(), new TcpClient("127.0.0.1", port));
                ends.AddRange(near, far);
                _ = near.GetStream().CopyToAsync(far.GetStream(), known.Token);
                _ = far.GetStream().CopyToAsync(near.GetStream(), known.Token);
            }
        }
    }
}
