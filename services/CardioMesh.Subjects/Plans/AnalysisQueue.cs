using System.Threading.Channels;
using CardioMesh.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Lets a grain have its analyses run outside its turns, so that it keeps taking batches. A subject's analyses run one
/// at a time and in order. The queue is only a hint: what it drops or loses, <see cref="AnalysisSweeper"/> brings back.
/// </summary>
internal sealed partial class AnalysisQueue(AnalysisRunner runner, ILogger<AnalysisQueue> logger) : BackgroundService
{
    public const int Capacity = 1000;

    // Each worker holds one analysis's input in memory.
    private static readonly int Workers = Math.Clamp(2 * Environment.ProcessorCount, 4, 16);

    private readonly Channel<ResourceName> waiting = Channel.CreateBounded<ResourceName>(Capacity);

    // The subjects that are waiting or running, and whether more fell due since a worker last looked.
    private readonly Dictionary<ResourceName, bool> hasMore = [];

    public void Enqueue(ResourceName subject)
    {
        lock (hasMore)
        {
            if (hasMore.ContainsKey(subject) || waiting.Writer.TryWrite(subject))
            {
                hasMore[subject] = true;
            }
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Parallel.ForEachAsync(
            waiting.Reader.ReadAllAsync(stoppingToken),
            new ParallelOptions { MaxDegreeOfParallelism = Workers, CancellationToken = stoppingToken },
            RunAsync);

    private async ValueTask RunAsync(ResourceName subject, CancellationToken stoppingToken)
    {
        while (TakeHint(subject))
        {
            try
            {
                await runner.RunDueAsync(subject, stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                LogInterrupted(failure.GetType().Name);
            }
        }
    }

    private bool TakeHint(ResourceName subject)
    {
        lock (hasMore)
        {
            if (hasMore[subject])
            {
                hasMore[subject] = false;
                return true;
            }

            hasMore.Remove(subject);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "A subject's analyses were interrupted by {Failure}, and stay due.")]
    private partial void LogInterrupted(string failure);
}
