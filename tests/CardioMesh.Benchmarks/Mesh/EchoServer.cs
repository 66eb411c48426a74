using System.Diagnostics;
using System.Net;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Benchmarks.Mesh;

/// <summary>
/// The ceiling for ingest: a process that acknowledges the same messages over the same gRPC, and does nothing else.
/// </summary>
internal sealed class EchoServer : IngestService.IngestServiceBase
{
    public const string Argument = "--echo-server";

    /// <summary>Starts this program again as the server, and loads it.</summary>
    /// <returns>Its saturated rate, and its p99 in milliseconds at 10,000 batches a second.</returns>
    public static async Task<(double Rate, double Latency)> MeasureAsync(TimeSpan stretch)
    {
        var port = FreePort.Next();
        using var process = Process.Start(
            ChildProcess.StartInfo("dotnet", typeof(EchoServer).Assembly.Location, Argument, $"{port}"));
        try
        {
            await process.StandardOutput.ReadLineAsync();
            using var senders = new Senders(new Uri($"http://127.0.0.1:{port}"));
            await senders.SaturateAsync(stretch / 2);
            var (rate, latency) = (await senders.SaturateAsync(stretch), await senders.PaceAsync(2 * stretch));
            Console.WriteLine($"echo: {rate:N0} batches/s saturated; p99 {latency:F1} ms at 10,000 a second");
            return (rate, latency);
        }
        finally
        {
            process.Kill();
        }
    }

    public static async Task RunAsync(int port)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = HttpProtocols.Http2));
        builder.Services.AddGrpc();
        var app = builder.Build();
        app.MapGrpcService<EchoServer>();
        app.Lifetime.ApplicationStarted.Register(() => Console.WriteLine("Listening."));
        await app.RunAsync();
    }

    public override async Task Ingest(
        IAsyncStreamReader<IngestRequest> requestStream,
        IServerStreamWriter<IngestResponse> responseStream,
        ServerCallContext context)
    {
        await foreach (var request in requestStream.ReadAllAsync())
        {
            var batch = request.Batch;
            await responseStream.WriteAsync(
                new() { Recording = request.Recording, Source = batch.Source, Sequence = batch.Sequence });
        }
    }
}
