using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Import;

/// <summary>Stores the files of one visit. After an interruption, the same call finishes the work.</summary>
internal sealed class VisitSender(CardioMeshClient client, Limits limits, CancellationToken token)
{
    /// <summary>An interrupted import must repeat its batches exactly, so changing this breaks such reruns.</summary>
    private const double BatchSeconds = 60;

    public async Task SendAsync(ResourceName name, IReadOnlyList<FileSource> files)
    {
        var recording = await client.EnsureRecordingAsync($"{name.Subject}", name.Id, cancellationToken: token);
        var fresh = files.Where(file => file.Row.State == ImportState.Ready).ToList();
        if (recording.CloseTime is not null && fresh.Count > 0)
        {
            await ReopenAsync(recording, "Further files were imported");
        }

        await using var session = client.OpenSession();
        foreach (var (row, contents, clockOffset) in fresh)
        {
            if (clockOffset != 0)
            {
                await client.Recordings.SetClockOffsetAsync(
                    new() { Name = recording.Name, Source = row.Source, ClockOffset = clockOffset },
                    cancellationToken: token);
            }

            var writer = await session.ReplayAsync(recording.Name, row.Source, token);
            await Playback.SendAsync(writer, Slicer.Cut(contents.Signals, limits, BatchSeconds), speed: null, token);
            row.Warnings.Add(writer.Warnings);
            row.State = ImportState.Stored;
        }

        if (await CloseAsync(recording, files.Select(file => file.Row.Source)) is { } reason)
        {
            files[0].Row.Warnings.Add(reason);
        }
    }

    public async Task ReopenAsync(Recording recording, string reason)
    {
        var reopening = new Correction { After = new() { Open = true }, Reason = reason };
        await client.Corrections.CreateCorrectionAsync(
            new() { Parent = recording.Name, Correction = reopening, RequestId = $"{Guid.NewGuid()}" },
            cancellationToken: token);
    }

    /// <param name="finished">The sources that have sent all that they have.</param>
    /// <returns>Why it was left open, or null.</returns>
    public async Task<string?> CloseAsync(Recording recording, IEnumerable<string> finished)
    {
        var others = recording.Sources.Select(source => source.Id).Where(id => !id.Contains(':')).Except(finished);
        if (recording.CloseTime is null && others.FirstOrDefault() is { } device)
        {
            return $"The recording is left open, because '{device}' may still be sending to it.";
        }

        await client.Recordings.CloseRecordingAsync(new() { Name = recording.Name }, cancellationToken: token);
        return null;
    }
}
