using CardioMesh.V1;

namespace CardioMesh.Storage;

internal static class BatchExtensions
{
    /// <summary>Its samples and markers.</summary>
    public static int Size(this Batch batch) => batch.Channels.Sum(signal => signal.Values.Count) + batch.Markers.Count;

    /// <summary>Changes the batch itself.</summary>
    public static Batch KeepChannels(this Batch batch, Func<string, bool> isWanted)
    {
        for (var i = batch.Channels.Count - 1; i >= 0; i--)
        {
            if (!isWanted(batch.Channels[i].Name))
            {
                batch.Channels.RemoveAt(i);
            }
        }

        return batch;
    }
}
