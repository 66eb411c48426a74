using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

internal static class RecordingExtensions
{
    public static long NextSequence(this Recording recording, string source) =>
        (recording.FindSource(source)?.LastSequence ?? 0) + 1;

    public static bool Expects(this Recording recording, Batch batch) =>
        recording.CloseTime is null && batch.Sequence == recording.NextSequence(batch.Source);

    /// <summary>The time, on the recording's clock, that all these channels have reached.</summary>
    public static double TimeReachedBy(this Recording recording, IEnumerable<string> channels) =>
        channels.Select(recording.TimeReachedBy).DefaultIfEmpty(double.NegativeInfinity).Min();

    public static IEnumerable<SourceCursor> Cursors(this Recording recording) =>
        recording.Sources.Select(source => new SourceCursor
        {
            Source = source.Id,
            LastSequence = source.LastSequence,
            ClockOffset = source.ClockOffset,
        });

    public static Source GetOrAddSource(this Recording recording, string id, Limits limits)
    {
        if (recording.FindSource(id) is { } known)
        {
            return known;
        }

        if (recording.Sources.Count >= limits.MaxChannels)
        {
            throw RefusalException.OverLimit(
                $"The recording would have {recording.Sources.Count + 1} sources",
                nameof(Limits.MaxChannels),
                limits.MaxChannels);
        }

        recording.Sources.Add(new Source { Id = id });
        return recording.Sources[^1];
    }

    public static void SetRule(this Recording recording, Rule rule)
    {
        var rules = (recording.Plan ??= new Plan()).Rules;
        if (rules.FirstOrDefault(existing => existing.Id == rule.Id) is { } replaced)
        {
            rules[rules.IndexOf(replaced)] = rule;
            return;
        }

        rules.Add(rule);
        AnalysisRegistry.CheckRuleCount(rules.Count);
    }

    private static double TimeReachedBy(this Recording recording, string channel) =>
        recording.Sources
            .SelectMany(source => source.Channels
                .Where(extent => ChannelSelection.Selects(channel, source.Id, extent.Name))
                .Select(extent => extent.LastTime + source.ClockOffset))
            .DefaultIfEmpty(double.NegativeInfinity)
            .Max();
}
