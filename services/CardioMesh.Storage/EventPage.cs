using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>Consecutive events, oldest first.</summary>
public sealed record EventPage(IReadOnlyList<StoredEvent> Events, bool HasMore);

/// <param name="Position">Its place in the study's log, from 1.</param>
public sealed record StoredEvent(long Position, WatchResponse Event);
