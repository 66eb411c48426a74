using CardioMesh.Core.Results;

namespace CardioMesh.Formats;

/// <summary>The <see cref="ReadOptions"/> that a file has a use for.</summary>
[Flags]
internal enum OptionUses
{
    None = 0,
    Table = 1,
    Sheet = 2,
    DecimalMark = 4,
    Encoding = 8,
    TimeZone = 16,
}

/// <summary>Names the options that had no effect on a file. A batch may hold other files that need them.</summary>
internal static class UnusedOptions
{
    public static void Warn(ReadOptions options, OptionUses uses, Notices warnings)
    {
        // A description's options are for all of a device's files, so one of them may well not need some.
        if (options.Device is not null)
        {
            return;
        }

        const string OwnTimes = "the file's format gives the times";
        (bool IsGiven, OptionUses Needs, string Flag, string Why)[] all =
        [
            (options.TimeMap is not null, OptionUses.Table, "--map time", OwnTimes),
            (options.Maps.Any(map => map.Channel == ColumnMap.Marker), OptionUses.Table, "--map marker",
                "the file is not a table"),
            (options.DecimalMark is not null, OptionUses.DecimalMark, "--decimal",
                "no number in the file can be read in two ways"),
            (options.Encoding is not null, OptionUses.Encoding, "--encoding", "the file settles its own encoding"),
            (options.Sheet is not null, OptionUses.Sheet, "--sheet", "the file is not a workbook"),
            (options.Rate is not null, OptionUses.Table, "--row-rate", OwnTimes),
            (options.TimeZone is not null, OptionUses.TimeZone, "--time-zone", "the file's times have no dates"),
        ];
        foreach (var option in all.Where(option => option.IsGiven && !uses.HasFlag(option.Needs)))
        {
            warnings.Check("OPTION_IGNORED", $"{option.Flag} is not used, because {option.Why}.");
        }
    }
}
