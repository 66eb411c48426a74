using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

/// <summary>The way in for every analysis: picks a channel by name and checks it.</summary>
public static class ChannelSelection
{
    /// <param name="name">A channel's name, or <c>SOURCE/NAME</c> where several sources have that channel.</param>
    /// <exception cref="RefusalException">
    /// It is missing, ambiguous, invalid or too long, or its clock jumps back.
    /// </exception>
    public static Series Require(this SignalSet? signals, string name, Limits limits) =>
        signals.Find(name, limits) ?? throw Missing(signals, name);

    /// <summary>As <see cref="Require"/>, but null where the channel is missing or has no samples.</summary>
    public static Series? Find(this SignalSet? signals, string name, Limits limits)
    {
        var matches = signals?.Channels.Where(signal => signal.Values.Count > 0 && signal.IsSelectedBy(name)).ToList();
        return matches switch
        {
            null or [] => null,
            [var only] => ToSeries(only, limits),
            _ => throw RefusalException.BadData(
                "AMBIGUOUS_CHANNEL",
                $"Several channels are named '{name}'. Choose one of: {List(matches.Select(m => m.QualifiedName()))}."),
        };
    }

    public static bool IsSelectedBy(this Signal signal, string name) => Selects(name, signal.Source, signal.Name);

    /// <summary>Whether a name in an analysis's options means this channel of this source.</summary>
    public static bool Selects(string name, string source, string channel) =>
        name == channel || (name.Length == source.Length + 1 + channel.Length && name == $"{source}/{channel}");

    private static Series ToSeries(Signal signal, Limits limits)
    {
        limits.CheckAnalysisSamples(signal.Values.Count);
        SignalValidation.Check(signal);
        var times = new double[signal.Values.Count];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = signal.TimeAt(i);
            if (i > 0 && times[i] < times[i - 1])
            {
                throw RefusalException.BadData(
                    "CLOCK_JUMP",
                    $"The time of '{signal.Name}' jumps back from {times[i - 1]} s to {times[i]} s at sample {i + 1}, "
                    + "so a time no longer names one moment. Correct the times, or analyse each segment on its own.");
            }
        }

        return new Series(signal.Name, signal.EffectiveUnit(), times, [.. signal.Values]);
    }

    private static RefusalException Missing(SignalSet? signals, string name)
    {
        var present = signals?.Channels.Where(signal => signal.Values.Count > 0).Select(signal => signal.Name).ToList();
        var remedy = present is { Count: > 0 } ? $"Choose one of: {List(present)}." : "Supply it, or choose another.";
        return RefusalException.BadData("CHANNEL_MISSING", $"There are no samples of '{name}'. {remedy}");
    }

    private static string List(IEnumerable<string> names) => string.Join(", ", names.Distinct().Take(30));
}
