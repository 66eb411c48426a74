using System.Globalization;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;

namespace CardioMesh.Storage.Schedules;

/// <summary>What a change of a recording means for its analyses.</summary>
/// <param name="Occasions">
/// Every firing that the recording now calls for, or null where they are the same as before. A new or changed one
/// becomes due, and the result of one that is gone is withdrawn.
/// </param>
/// <param name="Outdated">The firings that become due again.</param>
/// <param name="Woken">The live rules that have new samples. One that has failed is not woken by them.</param>
public sealed record Schedule(
    IReadOnlyList<Occasion>? Occasions, IReadOnlyList<Outdating> Outdated, IReadOnlyList<string> Woken)
{
    public static Schedule Unchanged { get; } = new(null, [], []);

    public bool IsUnchanged => Occasions is null && Outdated.Count + Woken.Count == 0;

    public Schedule AlsoOutdating(IEnumerable<Outdating> more) => this with { Outdated = [.. Outdated, .. more] };
}

/// <summary>
/// A span, in seconds, in which a rule's input has changed. The firings that read as far as its start are outdated,
/// but of their parts only those that reach into it must be read again.
/// </summary>
public readonly record struct Outdating(
    string Rule, double From = double.NegativeInfinity, double To = double.PositiveInfinity);

/// <summary>One firing of one rule.</summary>
/// <param name="Order">The result to be: its rule and its trigger time.</param>
/// <param name="Traits">The subject's attributes that it reads.</param>
public sealed record Occasion(Result Order, SubjectTraits Traits = SubjectTraits.None)
{
    /// <summary>It leaves the options out, so that a changed rule's result supersedes the old one's.</summary>
    public static string KeyOf(Result order) =>
        order.Rule.Trigger == Trigger.Live ? LiveProgress.SourceOf(order.Rule)
        : order.HasTriggerTime ? string.Create(CultureInfo.InvariantCulture, $"{order.Rule.Id}@{order.TriggerTime:R}")
        : $"{order.Rule.Id}@close";

    /// <summary>The last time that a firing covers. A day does not include the next midnight.</summary>
    public static double Covers(Result order) =>
        !order.HasTriggerTime ? double.MaxValue
        : order.Rule.Trigger == Trigger.DayEnded ? Math.BitDecrement(order.TriggerTime)
        : order.TriggerTime;

    /// <summary>
    /// Seconds after that in which it may read one more sample, to interpolate a period up to its end.
    /// </summary>
    public static double Lookahead(Rule rule) => rule.Trigger == Trigger.PeriodFinished ? 60 : 0;

    public static double ReadsUntil(Result order) => Covers(order) + Lookahead(order.Rule);
}
