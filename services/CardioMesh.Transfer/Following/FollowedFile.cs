using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Transfer.Import;

namespace CardioMesh.Transfer.Following;

/// <summary>One file of the folder: when to read it again, and how much of it can be relied on.</summary>
internal sealed class FollowedFile(PlacedFile place, FollowOptions options, TimeProvider clock)
{
    /// <summary>A unit or a decimal mark is guessed from the values, and a few could mislead.</summary>
    private const int SamplesForGuessing = 20;

    /// <summary>The whole file is read each time, so a long one is read less often.</summary>
    private const int RestPerReading = 5;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(1);

    private readonly FileActivity activity = new(options.CloseAfter, clock);
    private DateTimeOffset notBefore, retryTime = DateTimeOffset.MaxValue;
    private Rest dueAt;

    public PlacedFile Place { get; set; } = place;

    public string Source => VisitFiles.SourceOf(Place.Row);

    public Rest Rest { get; private set; }

    public DateTime Written => activity.Written;

    /// <summary>Null until it is known, and again after anything that puts it in doubt.</summary>
    public SentSamples? Sent { get; set; }

    /// <summary>The file without its samples, for its time of day.</summary>
    public FileContents? Outline { get; private set; }

    /// <summary>What has been reported, so that it is not reported at every look.</summary>
    public HashSet<string> Reported { get; } = [];

    public bool IsDone => Rest == Rest.Finished && dueAt > Rest.Finished;

    public bool IsDue => clock.GetUtcNow() is var now && now >= notBefore && (Rest >= dueAt || now >= retryTime);

    public void Look()
    {
        Rest = activity.Look(Place.File.Parts);
        dueAt = Rest == Rest.Changing ? Rest : dueAt;
    }

    /// <summary>All is sent that can be before the file is finished, or changes.</summary>
    public void Succeed() =>
        (dueAt, retryTime) = (Rest == Rest.Finished ? Rest + 1 : Rest.Finished, DateTimeOffset.MaxValue);

    /// <param name="mayPass">Whether the cause can go away while the file stays as it is.</param>
    public void Fail(bool mayPass) =>
        (dueAt, retryTime) = (Rest + 1, mayPass ? clock.GetUtcNow() + RetryAfter : DateTimeOffset.MaxValue);

    /// <returns>The part that later rows cannot change. Null where there is none yet.</returns>
    public FileContents? ReadSettled()
    {
        var start = clock.GetTimestamp();
        try
        {
            return Rest == Rest.Finished ? ReadWhole()
                : Read(isGrowing: true) is var lines && IsSettled(lines) ? lines
                : null;
        }
        catch (RefusalException refusal) when (refusal.Reason is "FILE_STILL_WRITTEN" && Rest == Rest.Steady)
        {
            return ReadWhole();
        }
        finally
        {
            notBefore = clock.GetUtcNow() + RestPerReading * clock.GetElapsedTime(start);
        }
    }

    public FileContents ReadWhole() => Read(isGrowing: false);

    private static bool IsSettled(FileContents contents)
    {
        var codes = contents.Notices.Select(notice => notice.Code).ToList();
        var longest = contents.Signals.Channels.MaxBy(signal => signal.Values.Count);
        return longest is not null && longest.TimeAt(0) != longest.TimeAt(longest.Values.Count - 1)
            && !codes.Contains("REPEATED_TIMES")
            && (longest.Values.Count >= SamplesForGuessing || !codes.Exists(code => code.Contains("GUESSED")));
    }

    private FileContents Read(bool isGrowing)
    {
        var contents = SignalFile.Read(Place.File.Location, options.Reading with { IsGrowing = isGrowing });
        Outline = contents with { Signals = new() };
        return contents;
    }
}
