using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Transfer.Import;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Following;

/// <summary>Sends what a file has beyond its source's stored samples.</summary>
internal sealed class FileSender(
    CardioMeshClient client, Enrolment enrolment, StoredFiles stored, Limits limits, CancellationToken token)
{
    public const string ChangedReason = "FILE_CHANGED";

    private const double BatchSeconds = 600;

    /// <param name="others">The files that go to the same recording.</param>
    /// <returns>What a person should hear of it, or null.</returns>
    /// <exception cref="RefusalException">It does not start with the samples that are stored.</exception>
    public async Task<string?> SendAsync(FollowedFile file, FileContents contents, IEnumerable<FollowedFile> others)
    {
        var (name, signals) = (file.Place.Recording!, contents.Signals);
        if (file.Sent is null && await stored.FindAsync(signals, $"{name}", token) is var (holder, source)
            && (holder.Name != $"{name}" || source.Id != file.Source))
        {
            return $"Its samples are already stored, as '{source.Id}' of {holder.Name}.";
        }

        var sent = file.Sent ??= await StartAsync(file, contents);
        if (!sent.AreIn(signals))
        {
            // An earlier run may have sent the end that is now being held back.
            return sent.AreIn(file.ReadWhole().Signals) ? null : throw Changed(file);
        }

        var unsent = new SignalSet { Channels = { signals.Channels }, Markers = { sent.UnsentMarkers(signals) } };
        var slices = Slicer.Cut(unsent, limits, BatchSeconds, sent.CountOf);
        if (!slices.Any())
        {
            return null;
        }

        var offset = await PrepareAsync(file, others);
        await WriteAsync(file, slices);
        return $"Sending it as '{file.Source}' of {name}."
            + (offset == 0 ? "" : $" By its time of day, its clock gets an offset of {offset:0.###} s.");
    }

    private static RefusalException Changed(FollowedFile file) => RefusalException.BadData(
        ChangedReason,
        $"It was changed after it was sent, or another file was sent as '{file.Source}' of this visit. Stored samples "
        + "never change, so nothing more of it is sent. To store it anew, retract that source and rename the file.");

    private async Task<SentSamples> StartAsync(FollowedFile file, FileContents contents)
    {
        var name = file.Place.Recording!;
        await enrolment.SaveAsync(client, file.Place.Subject!, [contents.Signals.Subject], token);
        var recording = await client.EnsureRecordingAsync($"{name.Subject}", name.Id, cancellationToken: token);
        return await SentSamples.ReadAsync(client, recording, file.Source, token);
    }

    /// <summary>Opens the recording if it is closed, and lines a new source up with one that is there.</summary>
    /// <returns>The clock offset that it set.</returns>
    private async Task<double> PrepareAsync(FollowedFile file, IEnumerable<FollowedFile> others)
    {
        var recording = await client.Recordings.GetRecordingAsync(
            new() { Name = $"{file.Place.Recording}" }, cancellationToken: token);
        if (recording is { CloseTime: not null, Retracted: false })
        {
            await new VisitSender(client, limits, token).ReopenAsync(recording, "A followed file grew");
        }

        var offsets =
            from other in others
            join source in recording.Sources on other.Source equals source.Id
            where file is { Sent.Sequence: 0, Outline.StartClock: not null } && other.Outline?.StartClock is not null
                && other.Source != file.Source
            select source.ClockOffset + FileMerge.OffsetByClock(other.Outline!, file.Outline!);
        if (offsets.FirstOrDefault() is not 0 and var offset)
        {
            await client.Recordings.SetClockOffsetAsync(
                new() { Name = recording.Name, Source = file.Source, ClockOffset = offset }, cancellationToken: token);
            return offset;
        }

        return 0;
    }

    /// <summary>
    /// One batch at a time. The cut depends on when the file was read, so a killed run's batch may take a number first,
    /// and none of ours may then follow it.
    /// </summary>
    private async Task WriteAsync(FollowedFile file, IEnumerable<Slice> slices)
    {
        await using var session = client.OpenSession();
        var writer = await session.ResumeAsync($"{file.Place.Recording}", file.Source, token);
        if (writer.LastStoredSequence != file.Sent!.Sequence)
        {
            throw RefusalException.Conflict("SEQUENCE_GAP", "Another program is sending to the same source.");
        }

        foreach (var (batch, _) in slices)
        {
            await writer.WriteAsync(batch, token);
            await writer.FlushAsync(token);
            file.Sent.Add(batch);
        }
    }
}
