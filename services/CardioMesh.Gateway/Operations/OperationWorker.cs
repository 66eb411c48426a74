using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Subjects.Running;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Gateway.Operations;

/// <summary>
/// Works on stored operations, two at a time. Saving progress renews the lease, and notices a cancellation.
/// </summary>
internal sealed partial class OperationWorker(
    OperationStore store, IEnumerable<IOperationKind> kinds, TimeProvider clock, ILogger<OperationWorker> logger)
    : BackgroundService
{
    private const int MaxAttempts = 20;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(WorkAsync(stoppingToken), WorkAsync(stoppingToken));

    private async Task WorkAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (await store.TryLeaseAsync() is { } lease)
                {
                    await HoldAsync(lease, stoppingToken);
                }
            }
            catch (RefusalException unavailable) when (unavailable.Code == StatusCode.Unavailable)
            {
                // The store has logged its failure. The lease runs out, and the operation is started again.
            }
        }
    }

    private async Task HoldAsync(OperationLease first, CancellationToken stoppingToken)
    {
        using var lost = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
        var operation = first.Operation;
        var work = Task.Run(() => RunAsync(first, Report, lost.Token), CancellationToken.None);
        try
        {
            var lease = first;
            while (lease is not null
                && await Task.WhenAny(work, Task.Delay(Interval, clock, CancellationToken.None)) != work)
            {
                lease = await store.TrySaveAsync(lease with { Operation = operation });
            }

            if (lease is not null && await work is { } ended)
            {
                await store.TrySaveAsync(lease with { Operation = ended });
            }
        }
        finally
        {
            await lost.CancelAsync();
            await work;
        }

        void Report(double progress, string stage) =>
            operation = new Operation(operation) { Progress = Math.Clamp(progress, 0, 1), Stage = stage };
    }

    /// <returns>The operation as it has ended, or null if it should be started again.</returns>
    private async Task<Operation?> RunAsync(OperationLease lease, Action<double, string> report, CancellationToken lost)
    {
        var ended = new Operation(lease.Operation) { Done = true, Stage = "" };
        try
        {
            return new Operation(ended) { Progress = 1, Response = Any.Pack(await RunKindAsync(lease, report, lost)) };
        }
        catch (Exception) when (lost.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception exception)
        {
            var failure = AnalysisFailure.Of(exception);
            if (failure.Kind == AnalysisFailureKind.Fault)
            {
                LogFault(exception, ended.Kind);
            }

            return failure.Kind == AnalysisFailureKind.Unavailable
                ? null
                : new Operation(ended) { Error = failure.Cause };
        }
    }

    private Task<IMessage> RunKindAsync(OperationLease lease, Action<double, string> report, CancellationToken lost) =>
        lease.Operation.Attempts > MaxAttempts
            ? throw new RefusalException(
                StatusCode.Aborted,
                "TOO_MANY_ATTEMPTS",
                $"The work was cut short {MaxAttempts} times by a server or service that went away. Start it again.")
            : kinds.Single(kind => kind.Kind == lease.Operation.Kind).RunAsync(
                lease.Operation.Name, lease.Request, report, lost);

    [LoggerMessage(LogLevel.Error, "An operation of kind {Kind} failed unexpectedly.")]
    private partial void LogFault(Exception fault, string kind);
}
