using System.Collections.Concurrent;
using System.Net;
using CardioMesh.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Client.Tests;

/// <summary>
/// A gRPC server on loopback that follows the ingest contract, and fails exactly where a test tells it to.
/// </summary>
internal sealed class ScriptedServer : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, List<Batch>> stored = new();
    private readonly WebApplication host;
    private readonly GrpcChannel channel;

    public ScriptedServer()
    {
        var port = FreePort.Next();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = HttpProtocols.Http2));
        builder.Services.AddSingleton(this).AddGrpc();
        host = builder.Build();
        host.MapGrpcService<Ingestion>();
        host.MapGrpcService<Recordings>();
        host.MapGrpcService<Subjects>();
        host.MapGrpcService<Results>();
        host.MapGrpcService<Watching>();
        channel = GrpcChannel.ForAddress($"http://127.0.0.1:{port}");
    }

    /// <summary>Runs before each message that the server sends: for a batch, after it has been stored.</summary>
    public Func<ServerCallContext, Task> BeforeAnswer { get; set; } = _ => Task.CompletedTask;

    public ConcurrentQueue<IngestRequest> Received { get; } = new();

    /// <summary>What is listed, two to a page, and watched.</summary>
    public List<Result> StoredResults { get; } = [];

    public static RpcException Unavailable => new(new Status(StatusCode.Unavailable, "Restarting."));

    public List<Batch> Stored(string recording) => stored.GetOrAdd(recording, _ => []);

    public async Task<CardioMeshClient> StartAsync(CardioMeshClientOptions options = null)
    {
        await host.StartAsync();
        return new CardioMeshClient(channel, (options ?? new()) with { ConnectTimeout = TimeSpan.FromMinutes(1) });
    }

    public async ValueTask DisposeAsync()
    {
        channel.Dispose();
        await host.DisposeAsync();
    }

    private IngestResponse Store(IngestRequest request)
    {
        Received.Enqueue(request);
        var (batch, batches) = (request.Batch, Stored(request.Recording));
        lock (batches)
        {
            var reason = batch switch
            {
                _ when batch.Channels.Any(signal => signal.Values.Any(double.IsNaN)) => "NOT_FINITE",
                _ when batch.Sequence > batches.Count + 1 => "SEQUENCE_GAP",
                _ when batch.Sequence <= batches.Count && !batch.Equals(batches[(int)batch.Sequence - 1]) =>
                    "BATCH_CHANGED",
                _ => null,
            };
            if (reason is null && batch.Sequence > batches.Count)
            {
                batches.Add(batch);
            }

            return new() { Refusal = reason is null ? null : new() { Code = 3, Reason = reason } };
        }
    }

    private sealed class Ingestion(ScriptedServer server) : IngestService.IngestServiceBase
    {
        public override async Task Ingest(
            IAsyncStreamReader<IngestRequest> requests,
            IServerStreamWriter<IngestResponse> responses,
            ServerCallContext context)
        {
            await foreach (var request in requests.ReadAllAsync())
            {
                var response = server.Store(request);
                await server.BeforeAnswer(context);
                await responses.WriteAsync(response);
            }
        }
    }

    private sealed class Recordings(ScriptedServer server) : RecordingService.RecordingServiceBase
    {
        public override Task<Recording> GetRecording(GetRecordingRequest request, ServerCallContext context) =>
            Task.FromResult(new Recording
            {
                Sources = { new Source { Id = "cart", LastSequence = Count(request.Name), ClockOffset = 100 } },
            });

        private int Count(string recording) => server.Stored(recording).Count;

        public override async Task ReadBatches(
            ReadBatchesRequest request, IServerStreamWriter<ReadBatchesResponse> responses, ServerCallContext context)
        {
            foreach (var batch in server.Stored(request.Name).Skip((int)request.AfterSequence))
            {
                await server.BeforeAnswer(context);
                await responses.WriteAsync(new() { Batch = batch });
            }
        }
    }

    /// <summary>Answers as to a site, which is not told that a subject is missing.</summary>
    private sealed class Subjects : SubjectService.SubjectServiceBase
    {
        public override Task<Subject> GetSubject(GetSubjectRequest request, ServerCallContext context) =>
            throw new RpcException(new Status(StatusCode.PermissionDenied, "Not yours."));

        public override Task<Subject> CreateSubject(CreateSubjectRequest request, ServerCallContext context) =>
            request.SubjectId == "taken"
                ? throw new RpcException(new Status(StatusCode.AlreadyExists, "Taken."))
                : Task.FromResult(new Subject { Name = $"{request.Parent}/subjects/{request.SubjectId}" });
    }

    private sealed class Results(ScriptedServer server) : ResultService.ResultServiceBase
    {
        public override async Task<ListResultsResponse> ListResults(
            ListResultsRequest request, ServerCallContext context)
        {
            await server.BeforeAnswer(context);
            var next = request.PageToken.Length + 2;
            return new()
            {
                Results = { server.StoredResults.Skip(request.PageToken.Length).Take(2) },
                NextPageToken = next < server.StoredResults.Count ? new string('x', next) : "",
            };
        }
    }

    private sealed class Watching(ScriptedServer server) : WatchService.WatchServiceBase
    {
        public override async Task Watch(
            WatchRequest request, IServerStreamWriter<WatchResponse> responses, ServerCallContext context)
        {
            for (var i = request.ResumeToken.Length; i < server.StoredResults.Count; i++)
            {
                await server.BeforeAnswer(context);
                await responses.WriteAsync(
                    new() { ResumeToken = new string('x', i + 1), Result = server.StoredResults[i] });
            }
        }
    }
}
