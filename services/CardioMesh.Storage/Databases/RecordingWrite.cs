namespace CardioMesh.Storage.Databases;

/// <summary>
/// A recording's next revision and, with it, perhaps a batch. Nearly every write is one of these, so each engine has a
/// fast way to store a whole group of them.
/// </summary>
/// <param name="Revision">The revision that it replaces. If the recording has moved on, nothing is written.</param>
internal sealed record RecordingWrite(
    long Id, long Revision, byte[] Body, string? Source, long Sequence, byte[]? Batch, TallyWrite? Tally)
{
    /// <summary>Run only if it wins.</summary>
    public IReadOnlyList<Statement> Alongside { get; init; } = [];

    /// <summary>Told of it once it has won and been committed, before its writer is.</summary>
    public Action<RecordingWrite>? OnCommitted { get; init; }

    /// <summary>Whether its batch goes to the log. Watchers look live output up by its key, so that does not.</summary>
    public bool Lands => Source is not null && !LiveProgress.IsDerived(Source);

    public bool Won { get; set; }
}

/// <summary>What a recording's revision changes on its subject's row. Times are in seconds since 1970, or 0.</summary>
internal sealed record TallyWrite(string Subject, long LastBatch, long LastOpenBatch, long NewGaps, long NewJumps);
