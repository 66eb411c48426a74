namespace CardioMesh.Transfer.Following;

/// <summary>How long a file has been left alone, from the least to the most.</summary>
internal enum Rest
{
    /// <summary>It has changed since the last look.</summary>
    Changing,

    /// <summary>It has not, so it is probably not in the middle of being saved.</summary>
    Paused,

    /// <summary>Long enough for a workbook or a copy to be whole.</summary>
    Steady,

    /// <summary>Nothing more is expected.</summary>
    Finished,
}

/// <summary>Watches the size and the time of one recording's files. Polling works on network drives too.</summary>
internal sealed class FileActivity(TimeSpan closeAfter, TimeProvider clock)
{
    private static readonly TimeSpan SteadyAfter = TimeSpan.FromSeconds(5);

    private (long Bytes, DateTime Written)? stamp;
    private long since;
    private bool wasSeenChanging;

    public DateTime Written => stamp?.Written ?? default;

    public Rest Look(IEnumerable<string> parts)
    {
        var files = parts.Select(path => new FileInfo(path)).Where(file => file.Exists)
            .Select(file => file.ResolveLinkTarget(true) is FileInfo { Exists: true } target ? target : file)
            .ToList();
        var now = (files.Sum(file => file.Length), files.Select(file => file.LastWriteTimeUtc).DefaultIfEmpty().Max());
        if (now != stamp)
        {
            (wasSeenChanging, stamp, since) = (stamp is not null, now, clock.GetTimestamp());
            return Rest.Changing;
        }

        // A file server's clock may be off, so a file's own time counts only until it is seen to change.
        var watched = clock.GetElapsedTime(since);
        var age = wasSeenChanging ? TimeSpan.Zero : clock.GetUtcNow().UtcDateTime - Written;
        var quiet = watched > age ? watched : age;
        return quiet >= closeAfter ? Rest.Finished : quiet >= SteadyAfter ? Rest.Steady : Rest.Paused;
    }
}
