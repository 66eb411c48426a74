using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography.X509Certificates;
using Xunit;

namespace CardioMesh.Testing;

/// <summary><c>cardiomesh serve</c> as a process of its own, on free ports and a temporary data folder.</summary>
public sealed class ServerProcess : IAsyncLifetime
{
    private readonly TemporaryFolder data = new();
    private readonly ConcurrentQueue<string?> log = new();
    private Process? process;
    private X509ChainPolicy? trust;

    public Uri GrpcAddress { get; private set; } = new($"http://127.0.0.1:{FreePort.Next()}");

    public Uri HttpAddress { get; private set; } = new($"http://127.0.0.1:{FreePort.Next()}");

    /// <summary>The value for <c>--server</c>.</summary>
    public string Url => GrpcAddress.ToString();

    public string DataFolder => data.Root;

    /// <summary>Variables for the next start.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>More arguments for the next start.</summary>
    public List<string> Arguments { get; } = [];

    public int Id => process!.Id;

    public bool HasExited => process?.HasExited ?? true;

    /// <summary>Everything that the server has printed.</summary>
    public string Log => string.Join('\n', log);

    /// <summary>Has the server present the certificate, and trust its root.</summary>
    public void UseTls(TestCertificate certificate)
    {
        Environment["CARDIOMESH_Tls__Certificate"] = certificate.Chain;
        Environment["CARDIOMESH_Tls__Key"] = certificate.Key;
        Environment["SSL_CERT_FILE"] = certificate.Root;
        GrpcAddress = new UriBuilder(GrpcAddress) { Scheme = "https" }.Uri;
        HttpAddress = new UriBuilder(HttpAddress) { Scheme = "https" }.Uri;
        trust = certificate.Trust();
    }

    /// <summary>
    /// Starts the server, again on the same ports and data if it was stopped, and waits until it is ready.
    /// </summary>
    public async Task StartAsync()
    {
        Launch();
        await WaitUntilReadyAsync();
    }

    public void Launch()
    {
        var start = CommandLine.StartInfo(
        [
            "serve", "--data", data.Root, "--grpc-port", $"{GrpcAddress.Port}", "--http-port", $"{HttpAddress.Port}",
            .. Arguments,
        ]);
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        process?.Dispose();
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => log.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public async Task WaitUntilReadyAsync()
    {
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = { CertificateChainPolicy = trust } });
        http.BaseAddress = HttpAddress;
        await Eventually.TrueAsync(() => IsReadyAsync(http), "the server is ready");
    }

    /// <summary>The sum of the series whose names begin so.</summary>
    public async Task<double> MetricAsync(string name)
    {
        using var http = new HttpClient { BaseAddress = HttpAddress };
        return (await http.GetStringAsync("/metrics")).Split('\n')
            .Where(line => line.StartsWith(name, StringComparison.Ordinal))
            .Sum(line => double.Parse(line.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture));
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public async Task KillAsync()
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
        }
    }

    /// <summary>Sends SIGTERM and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        await Eventually.TrueAsync(() => Task.FromResult(HasExited), "the server has stopped");
        return process!.ExitCode;
    }

    /// <param name="signal">A name such as <c>STOP</c>.</param>
    public Task SignalAsync(string signal) => ChildProcess.SignalAsync(process!, signal);

    public async ValueTask InitializeAsync() => await StartAsync();

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        process?.Dispose();
        data.Dispose();
    }

    private async Task<bool> IsReadyAsync(HttpClient http)
    {
        Assert.False(process!.HasExited, $"The server ended while starting.\n{Log}");
        try
        {
            using var response = await http.GetAsync("/healthz/ready");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
