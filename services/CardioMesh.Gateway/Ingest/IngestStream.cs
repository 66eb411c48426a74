using System.Threading.Channels;
using CardioMesh.Access;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Ingest;

/// <summary>
/// One ingest stream. Batches of different recordings are in flight together, which is what lets them share a commit;
/// those of one recording go one after another, since Orleans does not keep calls in order. Answers leave in the order
/// of the requests. When the window is full nothing more is read, and HTTP/2 flow control slows the sender.
/// </summary>
internal sealed class IngestStream(BatchIntake intake, Caller caller, RateLimits rates) : IDisposable
{
    private const int MaxBatchesInFlight = 2048;
    private const int MaxBytesInFlight = 16 << 20;

    private static readonly WriteOptions Buffered = new(WriteFlags.BufferHint);

    private readonly Channel<InFlight> window = Channel.CreateBounded<InFlight>(
        new BoundedChannelOptions(MaxBatchesInFlight) { SingleReader = true, SingleWriter = true });

    private readonly SemaphoreSlim answered = new(0, 1);
    private readonly Dictionary<string, Task> latestOfRecording = [];
    private readonly Lock gate = new();
    private long bytesInFlight;

    public async Task RunAsync(
        IAsyncStreamReader<IngestRequest> requests,
        IServerStreamWriter<IngestResponse> responses,
        CancellationToken cancellationToken)
    {
        using var stopReading = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var reading = ReadAsync(requests, stopReading.Token);
        try
        {
            await AnswerAsync(responses);
        }
        catch
        {
            await stopReading.CancelAsync();
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        // Whatever ended the reading is reported only now, after every batch that was read has had its answer.
        await reading;
    }

    public void Dispose() => answered.Dispose();

    private async Task ReadAsync(IAsyncStreamReader<IngestRequest> requests, CancellationToken cancellationToken)
    {
        try
        {
            while (await requests.MoveNext(cancellationToken))
            {
                var bytes = requests.Current.CalculateSize();
                await rates.WaitAsync(caller, bytes, cancellationToken);
                await window.Writer.WriteAsync(Start(requests.Current, bytes), cancellationToken);
                while (Interlocked.Read(ref bytesInFlight) > MaxBytesInFlight)
                {
                    await answered.WaitAsync(cancellationToken);
                }
            }
        }
        finally
        {
            window.Writer.Complete();
        }
    }

    private async Task AnswerAsync(IServerStreamWriter<IngestResponse> responses)
    {
        await foreach (var batch in window.Reader.ReadAllAsync())
        {
            var response = await batch.Answer;
            Finish(batch);
            // One flush for a run of answers that are all ready.
            var nextIsReady = window.Reader.TryPeek(out var next) && next.Answer.IsCompletedSuccessfully;
            responses.WriteOptions = nextIsReady ? Buffered : WriteOptions.Default;
            await responses.WriteAsync(response);
        }
    }

    private InFlight Start(IngestRequest request, int bytes)
    {
        Task previous;
        lock (gate)
        {
            previous = latestOfRecording.GetValueOrDefault(request.Recording, Task.CompletedTask);
        }

        var answer = IngestInstruments.IsTraced ? TraceAsync(request, previous) : TakeAsync(request, previous);
        var batch = new InFlight(request.Recording, bytes, answer);
        lock (gate)
        {
            latestOfRecording[request.Recording] = batch.Answer;
        }

        Interlocked.Add(ref bytesInFlight, batch.Bytes);
        return batch;
    }

    private Task<IngestResponse> TakeAsync(IngestRequest request, Task previous) =>
        intake.TakeAsync(caller, request.Recording, request.Batch ?? new Batch(), previous);

    private async Task<IngestResponse> TraceAsync(IngestRequest request, Task previous)
    {
        using var span = IngestInstruments.StartBatch(request.Traceparent);
        return await TakeAsync(request, previous);
    }

    private void Finish(InFlight batch)
    {
        lock (gate)
        {
            if (latestOfRecording.GetValueOrDefault(batch.Recording) == batch.Answer)
            {
                latestOfRecording.Remove(batch.Recording);
            }
        }

        Interlocked.Add(ref bytesInFlight, -batch.Bytes);
        if (answered.CurrentCount == 0)
        {
            answered.Release();
        }
    }

    private readonly record struct InFlight(string Recording, int Bytes, Task<IngestResponse> Answer);
}
