using System.Runtime.CompilerServices;
using CardioMesh.Client.Retries;
using CardioMesh.V1;

namespace CardioMesh.Client;

public sealed partial class CardioMeshClient
{
    /// <summary>
    /// Follows a study, a subject or a recording until cancelled, giving each event once across restarts.
    /// </summary>
    public async IAsyncEnumerable<WatchResponse> WatchAsync(
        WatchRequest request, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var service = new WatchService.WatchServiceClient(Invoker);
        var token = request.ResumeToken;
        var events = StreamReading.ResumingAsync(
            () => service.Watch(new(request) { ResumeToken = token }, cancellationToken: cancellationToken),
            endless: true,
            patience,
            cancellationToken);
        await foreach (var response in events.ConfigureAwait(false))
        {
            token = response.ResumeToken;
            if (response.EventCase != WatchResponse.EventOneofCase.None)
            {
                yield return response;
            }
        }
    }

    /// <summary>One source's stored batches as they were sent, in order. Times are on the source's own clock.</summary>
    public IAsyncEnumerable<Batch> ReadBatchesAsync(
        string recording, string source, CancellationToken cancellationToken = default) =>
        ReadAsync(new() { Name = recording, Source = source }, cancellationToken);

    /// <summary>
    /// The same with the offsets of its segments added, so that only the source's own is left to add.
    /// </summary>
    public IAsyncEnumerable<Batch> ReadAlignedBatchesAsync(
        string recording, Source source, CancellationToken cancellationToken = default) =>
        ReadAsync(
            new() { Name = recording, Source = source.Id, AddSegmentOffsets = source.SegmentOffsets.Count > 0 },
            cancellationToken);

    /// <summary>
    /// A whole recording in memory: one signal for each channel of each source that is not retracted, with every
    /// sample's time given and clock offsets added. For one too long to hold, use <see cref="ReadBatchesAsync"/>.
    /// </summary>
    public async Task<SignalSet> ReadSignalsAsync(string recording, CancellationToken cancellationToken = default)
    {
        var signals = new SignalSet();
        var sources = (await GetRecordingAsync(recording, cancellationToken).ConfigureAwait(false)).Sources;
        foreach (var source in sources.Where(source => !source.Retracted))
        {
            var batches = ReadAlignedBatchesAsync(recording, source, cancellationToken);
            await foreach (var batch in batches.ConfigureAwait(false))
            {
                foreach (var part in batch.Channels)
                {
                    Append(part, source, signals);
                }

                signals.Markers.Add(
                    batch.Markers.Select(marker => new Marker(marker) { Time = marker.Time + source.ClockOffset }));
            }
        }

        return signals;
    }

    private static void Append(Signal part, Source source, SignalSet signals)
    {
        var whole = signals.Channels.FirstOrDefault(signal => signal.Name == part.Name && signal.Source == source.Id);
        if (whole is null)
        {
            var unit = source.Channels.FirstOrDefault(channel => channel.Name == part.Name)?.Unit ?? part.Unit;
            signals.Channels.Add(whole = new Signal { Name = part.Name, Unit = unit, Source = source.Id });
        }

        whole.Values.Add(part.Values);
        for (var i = 0; i < part.Values.Count; i++)
        {
            var time = part.Regular is { } regular ? regular.Start + i / regular.Rate : part.Times[i];
            whole.Times.Add(time + source.ClockOffset);
        }
    }

    private async IAsyncEnumerable<Batch> ReadAsync(
        ReadBatchesRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var last = 0L;
        var responses = StreamReading.ResumingAsync(
            () => Recordings.ReadBatches(new(request) { AfterSequence = last }, cancellationToken: cancellationToken),
            endless: false,
            patience,
            cancellationToken);
        await foreach (var response in responses.ConfigureAwait(false))
        {
            last = response.Batch.Sequence;
            yield return response.Batch;
        }
    }
}
