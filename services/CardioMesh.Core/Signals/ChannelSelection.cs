using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

/// <summary>
/// The way in for every analysis: picks a channel by name, checks it, and puts its samples in order of time. Sources
/// that carry it in turn, as when a device is swapped, give one channel.
/// </summary>
public static class ChannelSelection
{
    /// <summary>The reason given for a clock that restarted, so that segments overlap at length.</summary>
    public const string ClockJumpReason = "CLOCK_JUMP";

    /// <param name="name">A channel's name, or <c>SOURCE/NAME</c> where several sources have that channel.</param>
    /// <exception cref="RefusalException">
    /// It is missing, ambiguous, invalid or too long, or its clock restarts.
    /// </exception>
    public static Series Require(this SignalSet? signals, string name, Limits limits) =>
        signals.Find(name, limits) ?? throw Missing(signals, name);

    /// <summary>As <see cref="Require"/>, but null where the channel is missing or has no samples.</summary>
    public static Series? Find(this SignalSet? signals, string name, Limits limits)
    {
        var parts = signals.PartsOf(name);
        limits.CheckAnalysisSamples(parts.Sum(part => (double)part.Values.Count));
        parts.ForEach(SignalValidation.Check);
        if (IsAmbiguous(parts))
        {
            throw RefusalException.BadData(
                "AMBIGUOUS_CHANNEL",
                $"Several channels are named '{name}', and they overlap in time or differ in unit. "
                + $"Choose one of: {List(parts.Select(part => part.QualifiedName()))}.");
        }

        parts.ForEach(CheckClock);
        return parts.Count > 0 ? Join(parts) : null;
    }

    /// <summary>Whether the name selects samples, and leaves no doubt about whose.</summary>
    public static bool HasOne(this SignalSet? signals, string name) =>
        signals.PartsOf(name) is [_, ..] parts && !IsAmbiguous(parts);

    public static bool IsSelectedBy(this Signal signal, string name) => Selects(name, signal.Source, signal.Name);

    /// <summary>Whether a name in an analysis's options means this channel of this source.</summary>
    public static bool Selects(string name, string source, string channel) =>
        name == channel || (name.Length == source.Length + 1 + channel.Length && name == $"{source}/{channel}");

    private static List<Signal> PartsOf(this SignalSet? signals, string name) =>
        [.. signals?.Channels.Where(signal => signal.Values.Count > 0 && signal.IsSelectedBy(name)) ?? []];

    private static bool IsAmbiguous(List<Signal> parts) =>
        parts.Count > 1
        && (parts.DistinctBy(part => part.EffectiveUnit()).Count() > 1 || Overlaps.AnyAmong(parts));

    private static void CheckClock(Signal signal)
    {
        if (Overlaps.Within(signal).Find(overlap => overlap.IsRestart) is { IsRestart: true, FirstSample: var first })
        {
            throw RefusalException.BadData(
                ClockJumpReason,
                $"The time of '{signal.Name}' jumps back from {signal.Times[first - 1]} s to {signal.Times[first]} s "
                + $"at sample {first + 1}, and the segment that starts there overlaps earlier samples. "
                + "Correct its times, or analyse each segment on its own.");
        }
    }

    private static Series Join(List<Signal> parts)
    {
        var count = parts.Sum(part => part.Values.Count);
        var (times, values, at) = (new double[count], new double[count], 0);
        foreach (var part in parts)
        {
            part.Values.CopyTo(values, at);
            for (var i = 0; i < part.Values.Count; i++)
            {
                times[at++] = part.TimeAt(i);
            }
        }

        if (parts is not [var only] || !Overlaps.IsInOrder(only))
        {
            // A stable sort, so that samples with one time keep the order in which they were measured.
            int[] order = [.. Enumerable.Range(0, count).OrderBy(i => times[i])];
            (times, values) = (Array.ConvertAll(order, i => times[i]), Array.ConvertAll(order, i => values[i]));
        }

        return new Series(parts[0].Name, parts[0].EffectiveUnit(), times, values);
    }

    private static RefusalException Missing(SignalSet? signals, string name)
    {
        var present = signals?.Channels.Where(signal => signal.Values.Count > 0).Select(signal => signal.Name).ToList();
        var remedy = present is { Count: > 0 } ? $"Choose one of: {List(present)}." : "Supply it, or choose another.";
        return RefusalException.BadData("CHANNEL_MISSING", $"There are no samples of '{name}'. {remedy}");
    }

    private static string List(IEnumerable<string> names) => string.Join(", ", names.Distinct().Take(30));
}
