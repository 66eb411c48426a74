using System.Diagnostics;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Client.Ingest;

/// <summary>A batch from the moment it is written until the server answers it, and the span of that time.</summary>
internal sealed class PendingBatch
{
    private readonly Activity? span = Tracing.Source.StartActivity("SendBatch", ActivityKind.Producer);
    private readonly TaskCompletionSource answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Action<Batch, IngestResponse> onAnswer;

    public PendingBatch(string recording, Batch batch, Action<Batch, IngestResponse> onAnswer)
    {
        this.onAnswer = onAnswer;
        var context = span ?? Activity.Current;
        Request = new IngestRequest
        {
            Recording = recording,
            Batch = batch,
            Traceparent = context is { IdFormat: ActivityIdFormat.W3C, Id: { } id } ? id : "",
        };
    }

    public IngestRequest Request { get; }

    /// <summary>Completes on an acknowledgement or a refusal, and fails if the stream gives up.</summary>
    public Task Answered => answered.Task;

    public void Answer(IngestResponse response)
    {
        if (response.Refusal is { } refusal)
        {
            span?.Fail((StatusCode)refusal.Code);
        }

        span?.Dispose();
        onAnswer(Request.Batch, response);
        answered.SetResult();
    }

    public void Abandon(Exception cause)
    {
        span?.Fail((cause as RpcException)?.StatusCode ?? StatusCode.Cancelled);
        span?.Dispose();
        answered.SetException(cause);
    }
}
