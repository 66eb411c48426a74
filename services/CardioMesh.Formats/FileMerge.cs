using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Formats.Tables;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>Puts a second file, such as a watch's, on the clock of the first. Nothing is resampled.</summary>
public static class FileMerge
{
    /// <summary>Reads the second file and merges it. A refusal says which file it concerns.</summary>
    /// <param name="offset">Null goes by the files' times of day.</param>
    public static FileContents MergeFile(
        FileContents main, string path, ReadOptions options, double? offset, IReadOnlyList<string> only)
    {
        FileContents second;
        try
        {
            second = SignalFile.Read(path, options);
        }
        catch (RefusalException refusal)
        {
            throw refusal.WithMessage($"In the merged file {path}: {refusal.Message.Replace("--map", "--merge-map")}");
        }

        return Merge(main, second, offset ?? OffsetByClock(main, second), only, options.Limits);
    }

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
        var signals = main.Signals.Clone();
        var added = Choose(second.Signals.Channels, only).ConvertAll(channel => Shift(channel, offset));
        var origins = new Dictionary<string, ChannelOrigin>(main.Origins);
        Notices warnings = [.. main.Notices, .. second.Notices.Prefixed("In the merged file")];
        limits.CheckChannels(signals.Channels.Count + added.Count);
        CheckOverlap([.. signals.Channels], added, warnings);
        foreach (var channel in added)
        {
            var name = channel.QualifiedName();
            if (signals.Channels.FirstOrDefault(own => own.QualifiedName() == name) is { } own)
            {
                while (signals.Channels.Concat(added).Count(other => other.Name == own.Name) > 1)
                {
                    own.Name += "_main";
                }

                origins[own.QualifiedName()] = origins[name];
                warnings.Note(
                    "CHANNEL_REPLACED",
                    $"Both files have {name}. The merged one's is used, and the other kept as {own.Name}.");
            }

            signals.Channels.Add(channel);
            origins[name] = second.Origins[name];
        }

        var markers = main.Signals.Markers.Concat(second.Signals.Markers.Select(marker => Shift(marker, offset)));
        signals.Markers.Clear();
        signals.Markers.AddRange(markers.OrderBy(marker => marker.Time));
        signals.Subject ??= second.Signals.Subject;
        var layout = $"{main.Layout}; merged with {second.Format} at {offset} s";
        return main with { Signals = signals, Notices = warnings, Origins = origins, Layout = layout };
    }

    private static List<Signal> Choose(IList<Signal> channels, IReadOnlyCollection<string> only)
    {
        var names = channels.Select(channel => channel.Name).ToList();
        return only.Except(names).FirstOrDefault() is { } absent
            ? throw RefusalException.BadData(
                "CHANNEL_MISSING", $"The merged file has no '{absent}'. Choose among: {Unreadable.List(names)}.")
            : [.. channels.Where(channel => only.Count == 0 || only.Contains(channel.Name))];
    }

    private static void CheckOverlap(List<Signal> own, List<Signal> added, Notices warnings)
    {
        if (own.Count > 0 && added.Count > 0 && (Start(added) > End(own) || End(added) < Start(own)))
        {
            warnings.Check(
                "MERGE_OUTSIDE_RECORD",
                $"The merged file covers {Start(added):0.##} to {End(added):0.##} s, outside the main one's times. "
                + "Check --merge-offset.");
        }

        static double Start(List<Signal> channels) => channels.Min(channel => channel.TimeAt(0));

        static double End(List<Signal> channels) => channels.Max(channel => channel.TimeAt(channel.Values.Count - 1));
    }

    private static double Shift(double time, double offset) => offset == 0 ? time : Math.Round(time + offset, 9);

    private static Marker Shift(Marker marker, double offset)
    {
        var shifted = new Marker { Time = Shift(marker.Time, offset), Label = marker.Label };
        SignalValidation.Check(shifted);
        return shifted;
    }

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
