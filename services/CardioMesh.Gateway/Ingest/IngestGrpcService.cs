using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Gateway.Ingest;

internal sealed class IngestGrpcService(
    BatchIntake intake, RateLimits rates, IngestInstruments instruments, IHostApplicationLifetime lifetime)
    : IngestService.IngestServiceBase
{
    [Requires(Right.Write)]
    public override async Task Ingest(
        IAsyncStreamReader<IngestRequest> requestStream,
        IServerStreamWriter<IngestResponse> responseStream,
        ServerCallContext context)
    {
        instruments.OpenStreams.Add(1);
        try
        {
            await context.WriteResponseHeadersAsync([]);
            using var stream = new IngestStream(intake, context.Caller(), rates);
            var requests = new InterruptibleReader<IngestRequest>(
                requestStream, context.GetHttpContext().Request.BodyReader);
            await LongStream.RunAsync(context, lifetime, ending => stream.RunAsync(requests, responseStream, ending));
        }
        finally
        {
            instruments.OpenStreams.Add(-1);
        }
    }

    [Requires(Right.Write)]
    public override async Task<IngestResponse> AppendBatch(AppendBatchRequest request, ServerCallContext context)
    {
        var response = await intake.TakeAsync(
            context.Caller(), request.Recording, request.Batch ?? new(), Task.CompletedTask);
        return response.Refusal is null ? response : throw RefusalException.From(response.Refusal);
    }
}
