using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Threading.RateLimiting;
using CardioMesh.Core;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace CardioMesh.Hosting.Analyses;

/// <summary>Runs one analysis per core at a time, queues a bounded number, and turns the rest away as busy.</summary>
internal sealed class ComputeInterceptor(IMeterFactory meters) : Interceptor, IDisposable
{
    private const string Name = "CardioMesh.Analysis";
    private const int QueuedPerCore = 32;

    private static readonly ActivitySource Spans = new(Name);

    private readonly ConcurrencyLimiter cores = new(new ConcurrencyLimiterOptions
    {
        PermitLimit = Environment.ProcessorCount,
        QueueLimit = QueuedPerCore * Environment.ProcessorCount,
    });

    private readonly Histogram<double> duration = meters.Create(Name)
        .CreateHistogram<double>("cardiomesh.analysis.duration", "s", "Time of one analysis, without queueing.");

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        using var core = await cores.AcquireAsync(1, context.CancellationToken);
        if (!core.IsAcquired)
        {
            throw new RefusalException(
                StatusCode.ResourceExhausted,
                RefusalException.BusyReason,
                "Too many analyses are waiting. Try again shortly.");
        }

        var method = context.Method[(context.Method.LastIndexOf('/') + 1)..];
        using var span = Spans.StartActivity(method);
        var started = Stopwatch.GetTimestamp();
        try
        {
            // On a thread of its own: fits that filled the thread pool would hold up acknowledgements.
            return await Task.Factory.StartNew(
                () => continuation(request, context),
                context.CancellationToken,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default).Unwrap();
        }
        finally
        {
            duration.Record(
                Stopwatch.GetElapsedTime(started).TotalSeconds, new KeyValuePair<string, object?>("method", method));
        }
    }

    public void Dispose() => cores.Dispose();
}
