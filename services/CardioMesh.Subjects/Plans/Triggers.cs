using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Works out what a change means for a recording's analyses, from the recording before and after it. The firings that a
/// recording calls for follow from its present state alone, and any that read what has changed are outdated.
/// </summary>
internal static class Triggers
{
    public static Schedule AfterChange(Recording before, Recording after, List<PlannedRule> rules) => new(
        OccasionsOf(after, rules),
        [
            .. from rule in rules
               let span = Difference(before, after, rule)
               where span.From < double.PositiveInfinity
               select new Outdating(rule.Rule.Id, span.From, span.To),
        ],
        Woken: []);

    public static List<Occasion> OccasionsOf(Recording recording, List<PlannedRule> rules) =>
        recording.Retracted ? [] : [.. rules.SelectMany(rule => rule.Occasions(recording))];

    private static (double From, double To) Difference(Recording before, Recording after, PlannedRule rule)
    {
        var (from, to) = before.Name != after.Name
            ? (double.NegativeInfinity, double.PositiveInfinity)
            : SampleSelection.Of(after, rule.Input)
                .DifferenceFrom(SampleSelection.Of(before, rule.Input), after, rule.Input);

        // A live rule's last step gives out what it held back, so it must hear of a close or a reopening.
        return rule.IsLive && before.CloseTime is null != after.CloseTime is null
            ? (Math.Min(from, double.MaxValue), double.PositiveInfinity)
            : (from, to);
    }
}
