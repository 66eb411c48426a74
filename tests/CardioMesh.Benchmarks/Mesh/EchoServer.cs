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
