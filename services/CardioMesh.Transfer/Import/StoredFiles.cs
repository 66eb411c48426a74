using CardioMesh.Client;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Import;

/// <summary>Recognises a file by its samples, whatever its name, and whether it was imported or streamed.</summary>
internal sealed class StoredFiles(CardioMeshClient client, IReadOnlyList<Recording> recordings)
{
    private readonly Dictionary<string, Recording> byName = recordings.ToDictionary(recording => recording.Name);

    private readonly ILookup<string, (Recording Recording, Source Source)> byExtent = recordings
        .SelectMany(recording => recording.Sources.Select(source => (recording, source)))
        .ToLookup(stored => KeyOf(stored.source.Channels));

    public static async Task<StoredFiles> ReadAsync(CardioMeshClient client, Study study, CancellationToken token) =>
        new(
            client,
            study.CreateTime is null
                ? []
                : await client.ListRecordingsAsync($"{study.Name}/subjects/-", token).ToListAsync(token));

    public static IEnumerable<ChannelExtent> ExtentsOf(SignalSet signals) =>
        from signal in signals.Channels
        where signal.Values.Count > 0
        select new ChannelExtent
        {
            Name = signal.QualifiedName(),
            Count = signal.Values.Count,
            FirstTime = signal.TimeAt(0),
            LastTime = signal.TimeAt(signal.Values.Count - 1),
        };

    public Recording? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>Outside the target, a retracted copy does not count: that is how a mistake is mended.</summary>
    public async Task<(Recording Recording, Source Source)?> FindAsync(
        SignalSet signals, string target, CancellationToken token)
    {
        var candidates = byExtent[KeyOf(ExtentsOf(signals))]
            .Where(stored => stored.Recording.Name == target || stored is ({ Retracted: false }, { Retracted: false }))
            .OrderBy(stored => stored.Recording.Name != target);
        foreach (var stored in candidates)
        {
            if (await HoldsAsync(client.ReadBatchesAsync(stored.Recording.Name, stored.Source.Id, token), signals))
            {
                return stored;
            }
        }

        return null;
    }

    private static string KeyOf(IEnumerable<ChannelExtent> channels) => string.Join(
        '\n',
        channels.Select(extent => $"{extent.Name} {extent.Count} {extent.FirstTime} {extent.LastTime}")
            .Order(StringComparer.Ordinal));

    private static async Task<bool> HoldsAsync(IAsyncEnumerable<Batch> batches, SignalSet signals)
    {
        var cursors = signals.Channels.ToDictionary(signal => signal.QualifiedName(), signal => (signal, Next: 0));
        await foreach (var part in batches.SelectMany(batch => batch.Channels))
        {
            var (signal, next) = cursors.GetValueOrDefault(part.Name);
            if (signal is null || next + part.Values.Count > signal.Values.Count
                || part.Values.Index().Any(sample => sample.Item != signal.Values[next + sample.Index]))
            {
                return false;
            }

            cursors[part.Name] = (signal, next + part.Values.Count);
        }

        return true;
    }
}
