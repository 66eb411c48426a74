using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Import;

/// <summary>A file that has been read, as a source of its recording.</summary>
/// <param name="ClockOffset">Seconds that put it on the clock of the visit's first file.</param>
internal sealed record FileSource(ImportedFile Row, FileContents Contents, double ClockOffset = 0)
{
    public Source ToSource() => new()
    {
        Id = Row.Source,
        ClockOffset = ClockOffset,
        Channels = { StoredFiles.ExtentsOf(Contents.Signals) },
    };
}

/// <summary>Joins the files of one visit as the sources of one recording.</summary>
/// <param name="stored">Null where the recording does not exist yet.</param>
internal sealed class VisitFiles(Recording? stored)
{
    private readonly List<FileSource> files = [];

    public IReadOnlyList<FileSource> All => files;

    private IEnumerable<Source> Sources =>
        (stored?.Sources ?? []).UnionBy(files.Select(file => file.ToSource()), source => source.Id);

    /// <summary>Short enough to take a number after it.</summary>
    public static string SourceOf(ImportedFile row) =>
        row.Source is "" ? "file" : row.Source[..Math.Min(row.Source.Length, 58)];

    public void AddStored(ImportedFile row, FileContents contents, Source source) =>
        files.Add(new(row, contents, source.ClockOffset));

    /// <exception cref="RefusalException">It cannot be part of this recording.</exception>
    public void Add(ImportedFile row, FileContents contents)
    {
        if (stored is { Retracted: true })
        {
            throw RefusalException.Conflict(
                "RECORDING_RETRACTED",
                "This visit has been retracted. To replace its files, restore it and retract their sources instead.");
        }

        var file = new FileSource(row, contents, OffsetOf(row, contents));
        var wanted = SourceOf(row);
        row.Source = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? wanted : $"{wanted}-{n}")
            .First(id => Sources.All(source => source.Id != id) || IsBegun(file, id));
        var own = file.ToSource();
        foreach (var other in Sources.Where(other => other.Id != own.Id && !other.Retracted && Overlap(own, other)))
        {
            var shared = NamesIn(own).Intersect(NamesIn(other)).ToList();
            if (shared.Count == own.Channels.Count && shared.Count == other.Channels.Count)
            {
                throw RefusalException.BadData(
                    "SAME_CHANNELS",
                    $"This visit already has other samples of the same channels, from '{other.Id}'. "
                    + "Give this file another subject or visit, or leave it out.");
            }

            row.Warnings.Add(shared is []
                ? []
                : [$"'{other.Id}' also has {string.Join(", ", shared)}, so a rule must name one of the two."]);
        }

        files.Add(file);
    }

    /// <summary>All on one clock.</summary>
    public SignalSet Joined(Limits limits) => files.Skip(1).Aggregate(
        files[0].Contents,
        (all, file) => FileMerge.Merge(all, file.Contents, file.ClockOffset - files[0].ClockOffset, [], limits))
        .Signals;

    private static IEnumerable<string> NamesIn(Source source) => source.Channels.Select(extent => extent.Name);

    private static bool Overlap(Source one, Source other)
    {
        return one.Channels.Count > 0 && other.Channels.Count > 0 && Start(one) < End(other) && Start(other) < End(one);

        static double Start(Source source) => source.Channels.Min(extent => extent.FirstTime) + source.ClockOffset;

        static double End(Source source) => source.Channels.Max(extent => extent.LastTime) + source.ClockOffset;
    }

    /// <summary>Whether an interrupted import may have sent its start. The server checks each batch again.</summary>
    private bool IsBegun(FileSource file, string id) =>
        stored is { CloseTime: null }
        && files.TrueForAll(other => other.Row.Source != id)
        && stored.Sources.FirstOrDefault(source => source.Id == id) is { Retracted: false } begun
        && begun.Channels.All(part => file.ToSource().Channels.Any(
            whole => whole.Name == part.Name && whole.FirstTime == part.FirstTime && whole.Count >= part.Count));

    /// <summary>By the two files' times of day, unless those would put one wholly outside the other.</summary>
    private double OffsetOf(ImportedFile row, FileContents contents)
    {
        if (contents.StartClock is null || files.Find(file => file.Contents.StartClock is not null) is not { } first)
        {
            return 0;
        }

        var offset = first.ClockOffset + FileMerge.OffsetByClock(first.Contents, contents);
        var fits = Overlap(new FileSource(row, contents, offset).ToSource(), first.ToSource());
        row.Warnings.Add(fits
            ? $"By their times of day, it starts {offset:0.###} s after '{first.Row.Source}', and is placed so."
            : $"By their times of day, it does not overlap '{first.Row.Source}'. They are taken to start together.");
        return fits ? offset : 0;
    }
}
