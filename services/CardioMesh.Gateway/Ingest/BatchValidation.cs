using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Ingest;

/// <summary>What can be said against a batch without knowing its recording.</summary>
internal static class BatchValidation
{
    /// <returns>The number of its samples.</returns>
    public static int Check(Batch batch, Limits limits)
    {
        if (batch.CalculateSize() is var size && size > limits.MaxBatchBytes)
        {
            throw RefusalException.OverLimit(
                $"The batch has {size:N0} bytes", nameof(Limits.MaxBatchBytes), limits.MaxBatchBytes);
        }

        ResourceName.CheckId(batch.Source, "source");
        if (batch.Sequence < 1)
        {
            throw RefusalException.BadOption(
                "sequence", $"The batch has the sequence number {batch.Sequence}. Count from 1.");
        }

        limits.CheckChannels(batch.Channels.Count);
        var (names, samples) = (new HashSet<string>(batch.Channels.Count), 0);
        foreach (var signal in batch.Channels)
        {
            SignalValidation.Check(signal);
            samples += signal.Values.Count;
            if (!names.Add(signal.Name))
            {
                throw RefusalException.BadData(
                    "DUPLICATE_CHANNEL", $"The batch holds '{signal.Name}' twice. Join the two, or send two batches.");
            }
        }

        foreach (var marker in batch.Markers)
        {
            SignalValidation.Check(marker);
        }

        return samples;
    }
}
