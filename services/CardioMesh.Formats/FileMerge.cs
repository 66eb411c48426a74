using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats.Tables;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>Puts a second file, such as a watch's, on the clock of the first. Nothing is resampled.</summary>
public static class FileMerge
{
    /// <summary>The offset that the two files' times of day give, if both devices' clocks were right.</summary>
    public static double OffsetByClock(FileContents main, FileContents second) =>
        (main.StartClock, second.StartClock) is ({ } start, { } secondStart)
            ? ClockTimes.Since(start.TotalSeconds, secondStart.TotalSeconds)
            : throw RefusalException.BadData(
                "NO_CLOCK", "One of the files has no times of day to line up. Give --merge-offset in seconds.");

    /// <summary>Where both have a channel, the second file's gets the name, since it was brought for that.</summary>
    /// <param name="offset">The time on the main file's clock at which the second file's reads 0, in seconds.</param>
    /// <param name="only">The channels to take from the second file. Empty for all.</param>
    public static FileContents Merge(
        FileContents main, FileContents second, double offset, IReadOnlyCollection<string> only, Limits limits)
    {
        foreach (var name in only.Where(name => !second.Signals.Channels.Any(channel => channel.Name == name)))
        {
            var present = Unreadable.List(second.Signals.Channels.Select(channel => channel.Name));
            throw RefusalException.BadData("CHANNEL_MISSING", $"The merged file has no '{name}'. Choose among: {present}.");
        }

        var signals = main.Signals.Clone();
        var origins = new Dictionary<string, ChannelOrigin>(main.Origins);
        List<string> warnings = [.. main.Warnings, .. second.Warnings.Select(warning => $"In the merged file: {warning}")];
        var added = second.Signals.Channels.Where(channel => only.Count == 0 || only.Contains(channel.Name)).Select(channel => Shift(channel, offset)).ToList();
        limits.CheckChannels(signals.Channels.Count + added.Count);
        foreach (var channel in added)
        {
            if (signals.Channels.FirstOrDefault(own => own.QualifiedName() == channel.QualifiedName()) is { } displaced)
            {
                while (signals.Channels.Concat(added).Count(other => other.Name == displaced.Name) > 1)
                {
                    displaced.Name += "_main";
                }

                origins[displaced.QualifiedName()] = origins[channel.QualifiedName()];
                warnings.Add($"Both files have {channel.Name}. The merged one's is used, and the other is kept as {displaced.Name}.");
            }

            signals.Channels.Add(channel);
            origins[channel.QualifiedName()] = second.Origins[channel.QualifiedName()];
        }

        if (added.Count > 0 && main.Signals.Channels.Count > 0 && (Span(added), Span(main.Signals.Channels)) is var (theirs, ours)
            && (theirs.From > ours.To || theirs.To < ours.From))
        {
            warnings.Add($"The merged file covers {theirs.From:0.##} to {theirs.To:0.##} s, outside the main one's times. Check --merge-offset.");
        }

        var markers = second.Signals.Markers.Select(marker => new Marker { Time = Shift(marker.Time, offset), Label = marker.Label });
        signals.Markers.Clear();
        signals.Markers.AddRange(main.Signals.Markers.Concat(markers).OrderBy(marker => marker.Time));
        signals.Markers.ToList().ForEach(SignalValidation.Check);
        signals.Subject ??= second.Signals.Subject;
        return main with { Signals = signals, Warnings = warnings, Origins = origins, Layout = $"{main.Layout}; merged with {second.Format} at {offset} s" };
    }

    private static (double From, double To) Span(IEnumerable<Signal> channels) =>
        (channels.Min(channel => channel.TimeAt(0)), channels.Max(channel => channel.TimeAt(channel.Values.Count - 1)));

    private static double Shift(double time, double offset) => offset == 0 ? time : Math.Round(time + offset, 9);

    private static Signal Shift(Signal channel, double offset)
    {
        var shifted = channel.Clone();
        shifted.Regular?.Start = Shift(shifted.Regular.Start, offset);
        for (var i = 0; i < shifted.Times.Count; i++)
        {
            shifted.Times[i] = Shift(shifted.Times[i], offset);
        }

        SignalValidation.Check(shifted);
        return shifted;
    }
}
