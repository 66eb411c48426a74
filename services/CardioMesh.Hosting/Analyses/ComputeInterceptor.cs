using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Threading.RateLimiting;
using CardioMesh.Core;
using CardioMesh.Core.Scheduling;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace CardioMesh.Hosting.Analyses;

/// <summary>
/// Runs one analysis per core in each lane, so that slow ones hold up neither quick ones nor live steps. It queues a
/// bounded number, and turns the rest away as busy.
/// </summary>
internal sealed class ComputeInterceptor(IMeterFactory meters, TimeProvider clock) : Interceptor, IDisposable
{
    private const string Name = "CardioMesh.Analysis";
    private const int AdmittedPerCore = 33;

    private static readonly int Cores = Environment.ProcessorCount;
    private static readonly ActivitySource Spans = new(Name);

    private readonly Lanes lanes = new(Cores, Cores, Cores, allowance: TimeSpan.FromSeconds(1), clock);

    private readonly ConcurrencyLimiter door =
        new(new() { PermitLimit = AdmittedPerCore * Cores });

    private readonly Histogram<double> duration = meters.Create(Name)
        .CreateHistogram<double>("cardiomesh.analysis.duration", "s", "Time of one analysis, without queueing.");

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        using var place = door.AttemptAcquire();
        if (!place.IsAcquired)
        {
            throw new RefusalException(
                StatusCode.ResourceExhausted,
                RefusalException.BusyReason,
                "Too many analyses are waiting. Try again shortly.");
        }

        // An analysis may change its request, so one that may be started afresh works on a copy.
        return await (IsLiveStep((IMessage)request)
            ? lanes.RunLiveAsync(Share.Anybody, token => RunAsync(request, token), context.CancellationToken)
            : lanes.RunAsync(
                Share.Anybody,
                token => RunAsync(((IDeepCloneable<TRequest>)request).Clone(), token),
                context.CancellationToken));

        Task<TResponse> RunAsync(TRequest given, CancellationToken token) =>
            MeasureAsync(context.Method, () => continuation(given, new StoppableCallContext(context, token)), token);
    }

    public void Dispose() => door.Dispose();

    private static bool IsLiveStep(IMessage request) =>
        (request.Descriptor.FindFieldByName("steps")?.MessageType ?? request.Descriptor).FindFieldByName("input")
            is { FieldType: FieldType.Message } input
        && input.MessageType == LiveInput.Descriptor;

    private async Task<T> MeasureAsync<T>(string path, Func<Task<T>> analyze, CancellationToken token)
    {
        var method = path[(path.LastIndexOf('/') + 1)..];
        using var span = Spans.StartActivity(method);
        var started = Stopwatch.GetTimestamp();
        try
        {
            // On a thread of its own: fits that filled the thread pool would hold up acknowledgements.
            return await Task.Factory.StartNew(analyze, token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .Unwrap();
        }
        finally
        {
            duration.Record(
                Stopwatch.GetElapsedTime(started).TotalSeconds, new KeyValuePair<string, object?>("method", method));
        }
    }
}
