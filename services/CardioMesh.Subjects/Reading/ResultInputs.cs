using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.Storage.Results;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Reading;

/// <summary>Reads again the very samples that a stored result was computed from.</summary>
public sealed class ResultInputs(
    RecordingStore recordings, ResultStore results, SignalLoader loader, AnalysisRegistry analyses)
{
    /// <summary>A gateway must not spend as much memory on a result as the analysis cost its service.</summary>
    public const long MaxSamples = 2_000_000;

    /// <summary>Null where there are too many, or the recording has moved.</summary>
    public async Task<SignalSet?> FindAsync(Result result, CancellationToken cancellationToken)
    {
        // A recording that has been moved is no longer under this name, or another has taken it.
        if (await recordings.FindAsync(ResultName.Parse(result.Name).Recording) is not { } stored
            || !await results.IsOfAsync(result, stored))
        {
            return null;
        }

        var analysis = analyses.For(result.Rule);
        var input = new RuleInput(analysis.Channels(result.Rule.Analysis));
        var samples = stored.Recording.Sources.Sum(source => source.Channels
            .Where(extent => input.Needs.Includes(source.Id, extent.Name))
            .Sum(extent => extent.Count));
        if (samples > MaxSamples)
        {
            return null;
        }

        var used = SampleSelection.Of(result);
        var read = used with
        {
            Exclusions = [.. used.Exclusions.Where(exclusion => !IsInOptions(exclusion, result.Rule, analysis))],
            Lookahead = SampleSelection.Of(stored.Recording, input).LookaheadOf(result.Rule, used.Until),
        };
        var signals = await loader.LoadAsync(stored, read, input, cancellationToken);
        signals.Subject = result.Subject.Only(input.Needs.Traits);
        return signals;
    }

    /// <summary>Then the analysis was given those samples, and left them out itself.</summary>
    private static bool IsInOptions(Exclusion exclusion, Rule rule, IPlannedAnalysis analysis) =>
        ResultFields.Field(rule.Analysis.Options(), "exclude") is IEnumerable<TimeInterval> spans
        && spans.Contains(new() { From = exclusion.From, To = exclusion.To })
        && analysis.TryExclude(rule.Analysis.Clone(), exclusion);
}
