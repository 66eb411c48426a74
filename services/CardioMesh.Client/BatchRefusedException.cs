using CardioMesh.V1;

namespace CardioMesh.Client;

/// <summary>The server turned a batch down. Sending it again unchanged would not help.</summary>
public sealed class BatchRefusedException : Exception
{
    internal BatchRefusedException(Refusal refusal, IReadOnlyList<Batch> unstored, long lastStoredSequence)
        : base($"Batch {unstored[0].Sequence} was refused ({refusal.Reason}). {refusal.Message}")
    {
        Refusal = refusal;
        Unstored = unstored;
        LastStoredSequence = lastStoredSequence;
    }

    /// <summary>Why. Its reason is a lasting name, such as <c>NOT_FINITE</c> or <c>BATCH_CHANGED</c>.</summary>
    public Refusal Refusal { get; }

    /// <summary>The refused batch, then those that were on their way behind it and were not stored either.</summary>
    public IReadOnlyList<Batch> Unstored { get; }

    /// <summary>The number up to which the source's batches are durable.</summary>
    public long LastStoredSequence { get; }
}
