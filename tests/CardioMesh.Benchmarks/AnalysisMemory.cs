using CardioMesh.Core;
using Grpc.Core;

namespace CardioMesh.Benchmarks;

/// <summary>Each analysis's estimate of its memory, against the most that was live at a full collection.</summary>
internal sealed class AnalysisMemory : IMeasurement
{
    public string Name => "analysis-memory";

    public Task RunAsync()
    {
        foreach (var (work, call) in LargeAnalyses.All())
        {
            Print(work, services => call(services, default));
        }

        return Task.CompletedTask;
    }

    /// <summary>The limit is raised to each refusal's estimate, so the call that runs has the least it can.</summary>
    private static void Print(string work, Action<CallInvoker> call)
    {
        var (before, peak, estimate) = (LiveBytes(), 0L, 0L);
        while (true)
        {
            // A pooled thread would keep the last request alive, and so raise the next one's baseline.
            var running = Task.Factory.StartNew(() => call(MemoryLimit.Of(estimate)), TaskCreationOptions.LongRunning);
            while (Task.WaitAny([running], millisecondsTimeout: 10) < 0)
            {
                peak = Math.Max(peak, LiveBytes() - before);
            }

            if (running.Exception?.InnerException is not RefusalException refusal
                || MemoryLimit.EstimateIn(refusal) is not { } needed)
            {
                running.Wait();
                break;
            }

            estimate = needed;
        }

        Console.WriteLine(
            $"{work}: estimate {estimate / 1e6:N0} MB, peak {peak / 1e6:N0} MB, {(double)estimate / peak:F1} times");
    }

    private static long LiveBytes()
    {
        GC.Collect();
        return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
    }
}
