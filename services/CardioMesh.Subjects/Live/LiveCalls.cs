using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Scheduling;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Subjects.Live;

/// <summary>Sends the live steps of many recordings to their service in one call.</summary>
internal sealed class LiveCalls(
    IEnumerable<IPlannedAnalysis> analyses, CallInvoker services, Limits limits, TimeProvider clock)
{
    private const double BytesPerCall = 1 << 20;

    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(5);

    private readonly Dictionary<Analysis.OptionsOneofCase, Coalescer<(Analysis, LiveInput), LiveOutcome>> byKind =
        analyses.OfType<ILiveAnalysis>().ToDictionary(
            analysis => analysis.Kind,
            analysis => new Coalescer<(Analysis Options, LiveInput Input), LiveOutcome>(
                async steps => (await analysis.StepAsync(
                    steps, new(services, limits, new(deadline: clock.GetUtcNow().UtcDateTime + Deadline)))).Outcomes,
                Linger,
                step => (step.Options.CalculateSize() + step.Input.CalculateSize()) / BytesPerCall));

    /// <exception cref="RefusalException">This step failed.</exception>
    public async Task<LiveOutput> StepAsync(Analysis options, LiveInput input, CancellationToken cancellationToken)
    {
        var outcome = await byKind[options.OptionsCase].AskAsync((options, input)).WaitAsync(cancellationToken);
        return outcome.Output ?? throw RefusalException.From(outcome.Refusal);
    }
}
