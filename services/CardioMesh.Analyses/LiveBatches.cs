using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses;

internal static class LiveBatches
{
    /// <summary>Takes each step by itself, so that one person's data cannot fail another's step.</summary>
    public static async Task<LiveOutcomes> StepEachAsync<TStep>(
        this IEnumerable<TStep> steps, Func<TStep, Task<LiveOutput>> take, ServerCallContext context)
    {
        var all = new LiveOutcomes();
        foreach (var step in steps)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            try
            {
                all.Outcomes.Add(new LiveOutcome { Output = await take(step) });
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                var refusal = failure as RefusalException ?? RefusalException.Fault(failure.GetType().Name);
                all.Outcomes.Add(new LiveOutcome { Refusal = refusal.ToRefusal() });
            }
        }

        return all;
    }
}
