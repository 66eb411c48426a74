using CardioMesh.Client;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Following;

/// <summary>
/// A digest of what one source has stored. It is read from the server, so the sender keeps no record of its own that
/// could be lost, or be behind.
/// </summary>
internal sealed class SentSamples
{
    private readonly Dictionary<string, (int Count, int Digest)> channels = [];
    private readonly Dictionary<Marker, int> markers = [];

    /// <summary>Of the last batch.</summary>
    public long Sequence { get; private set; }

    public long Count => channels.Values.Sum(channel => (long)channel.Count);

    public static async Task<SentSamples> ReadAsync(
        CardioMeshClient client, Recording recording, string source, CancellationToken token)
    {
        var sent = new SentSamples();
        if (recording.Sources.Any(stored => stored.Id == source && stored.LastSequence > 0))
        {
            await foreach (var batch in client.ReadBatchesAsync(recording.Name, source, token))
            {
                sent.Add(batch);
            }
        }

        return sent;
    }

    public void Add(Batch batch)
    {
        Sequence++;
        foreach (var part in batch.Channels)
        {
            var (count, digest) = channels.GetValueOrDefault(part.Name);
            channels[part.Name] = (count + part.Values.Count, Fold(digest, part, part.Values.Count));
        }

        foreach (var marker in batch.Markers)
        {
            markers[marker] = markers.GetValueOrDefault(marker) + 1;
        }
    }

    public int CountOf(Signal signal) => channels.GetValueOrDefault(signal.QualifiedName()).Count;

    /// <summary>Whether each channel starts with its stored samples, and every stored marker is there.</summary>
    public bool AreIn(SignalSet signals) =>
        signals.Markers.Count - UnsentMarkers(signals).Count == markers.Values.Sum()
        && channels.All(sent => signals.Channels.Any(signal => signal.QualifiedName() == sent.Key
            && signal.Values.Count >= sent.Value.Count
            && Fold(0, signal, sent.Value.Count) == sent.Value.Digest));

    /// <summary>Not just the last ones: a list of events under a table comes late, with earlier times.</summary>
    public List<Marker> UnsentMarkers(SignalSet signals) =>
    [
        .. signals.Markers.GroupBy(marker => marker)
            .SelectMany(same => same.Skip(markers.GetValueOrDefault(same.Key))),
    ];

    private static int Fold(int digest, Signal signal, int count)
    {
        for (var i = 0; i < count; i++)
        {
            digest = HashCode.Combine(digest, Math.Round(signal.TimeAt(i), 6), signal.Values[i]);
        }

        return digest;
    }
}
