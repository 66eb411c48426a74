using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>
/// A stored recording as a <see cref="PlainTable"/>. A row needs every channel at one moment, and they may have been
/// sent days apart, so the samples wait on disk and not in memory.
/// </summary>
public static class PlainExport
{
    /// <summary>The file appears whole or not at all.</summary>
    /// <param name="attributes">Null where the table is not to carry them.</param>
    public static async Task<ExportedRecording> WriteAsync(
        IStudyData study, Recording recording, SubjectAttributes? attributes, string path)
    {
        using var draft = new DraftFile(path);
        await using var spool = draft.OpenScratch();
        var heading = new SignalSet { Subject = attributes };
        var channels = new OrderedDictionary<(string Source, string Name), SpooledChannel>();
        foreach (var source in recording.Sources)
        {
            await foreach (var batch in study.BatchesOf(recording, source))
            {
                foreach (var part in batch.Channels)
                {
                    ChannelOf(source, part).Add(part, source.ClockOffset);
                }

                heading.Markers.Add(
                    batch.Markers.Select(marker => new Marker(marker) { Time = marker.Time + source.ClockOffset }));
            }
        }

        await using (var writer = new StreamWriter(draft.Stream, bufferSize: 1 << 16, leaveOpen: true))
        {
            PlainTable.Write(writer, heading, [.. channels.Values.Select(channel => channel.Read())]);
        }

        draft.Publish();
        return new()
        {
            Recording = recording.Name,
            Path = path,
            ChannelCount = channels.Count,
            SampleCount = channels.Values.Sum(channel => channel.Count),
        };

        SpooledChannel ChannelOf(Source source, Signal part)
        {
            if (!channels.TryGetValue((source.Id, part.Name), out var channel))
            {
                var unit = source.Channels.FirstOrDefault(extent => extent.Name == part.Name)?.Unit ?? part.Unit;
                heading.Channels.Add(new Signal { Name = part.Name, Unit = unit, Source = source.Id });
                channels.Add((source.Id, part.Name), channel = new(spool));
            }

            return channel;
        }
    }
}
