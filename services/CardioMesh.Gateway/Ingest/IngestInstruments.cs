using System.Diagnostics;
using System.Diagnostics.Metrics;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Ingest;

internal sealed class IngestInstruments
{
    private const string Name = "CardioMesh.Gateway";

    private static readonly ActivitySource Spans = new(Name);

    private readonly Counter<long> batches;
    private readonly Counter<long> samples;
    private readonly Histogram<double> duration;

    public IngestInstruments(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        batches = meter.CreateCounter<long>("cardiomesh.ingest.batches", "{batch}", "Batches answered.");
        samples = meter.CreateCounter<long>("cardiomesh.ingest.samples", "{sample}", "Samples stored.");
        duration = meter.CreateHistogram<double>("cardiomesh.ingest.duration", "s", "Time from a batch to its answer.");
        OpenStreams = meter.CreateUpDownCounter<int>("cardiomesh.ingest.streams", "{stream}", "Open ingest streams.");
    }

    public static bool IsTraced => Spans.HasListeners();

    public UpDownCounter<int> OpenStreams { get; }

    /// <summary>
    /// A span in the sender's trace, or in a new one: never under the stream, which may last for days.
    /// </summary>
    public static Activity? StartBatch(string traceparent)
    {
        Activity.Current = null;
        var sender = ActivityContext.TryParse(traceparent, null, isRemote: true, out var parsed) ? parsed : default;
        return Spans.StartActivity("ingest batch", ActivityKind.Server, sender);
    }

    public void Answered(IngestResponse response, int sampleCount, TimeSpan elapsed)
    {
        var outcome = response.Refusal is not null ? "refused" : response.Repeated ? "repeated" : "stored";
        batches.Add(1, new("outcome", outcome), new("reason", response.Refusal?.Reason ?? ""));
        duration.Record(elapsed.TotalSeconds);
        if (response.Refusal is { Reason: var reason })
        {
            Activity.Current?.SetTag("reason", reason).SetStatus(ActivityStatusCode.Error);
        }

        if (response is { Refusal: null, Repeated: false })
        {
            samples.Add(sampleCount);
        }
    }
}
