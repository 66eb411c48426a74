using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Devices;

/// <summary>The text file that describes a PhysioNet record: a record line, then a line for each signal.</summary>
/// <param name="Rate">Frames per second.</param>
/// <param name="Frames">Zero where the signal files' lengths decide.</param>
/// <param name="StartClock">Seconds after midnight.</param>
internal sealed partial record WfdbHeader(
    int SignalCount, double Rate, long Frames, double? StartClock, string[] SignalLines, string[] Comments)
{
    private const double DefaultRate = 250;

    /// <summary>The records that follow one another in this one, if it has several. <c>~</c> is a gap.</summary>
    public (string Name, long Frames)[] Segments { get; private init; } = [];

    /// <summary>Null where the text is not such a header.</summary>
    public static WfdbHeader? In(TextFile text)
    {
        var all = text.Head.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (Array.FindAll(all, line => line[0] != '#') is not [var first, .. var lines]
            || RecordLine().Match(first) is not { Success: true } record)
        {
            return null;
        }

        var hasSegments = record.Groups["segments"].Success && Array.TrueForAll(lines, SegmentLine().IsMatch);
        if (lines.Length == 0 || !(hasSegments || WfdbSignal.Resembles(lines[0])))
        {
            return null;
        }

        var fields = record.Groups["rest"].Value.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        var (rate, frames) = (DefaultRate, 0L);
        var hasRate = fields.Length < 1 || NumberText.TryParse(fields[0].Split('/', '(')[0], out rate, out _);
        var hasLength = fields.Length < 2 || long.TryParse(fields[1], out frames);
        if (!hasRate || !hasLength || rate is not (> 0 and < 1e9) || frames < 0)
        {
            throw Unreadable.Damaged("WFDB header", "its first line has no valid rate and length");
        }

        // The date that follows comes in many forms, and is not needed.
        var clock = fields.Length > 2 ? TimeText.TimeOfDay(fields[2]) : null;
        var count = int.Parse(record.Groups["signals"].ValueSpan, provider: null);
        return new(count, rate, frames, clock, lines, Array.FindAll(all, line => line[0] == '#'))
        {
            Segments = Array.ConvertAll(hasSegments ? lines : [], line => SegmentOf(SegmentLine().Match(line))),
        };

        static (string, long) SegmentOf(Match line) => (line.Groups[1].Value, long.Parse(line.Groups[2].Value, null));
    }

    /// <summary>Null where the file is not such a header.</summary>
    public static WfdbHeader? At(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options.Limits);
        return In(new TextFile(file, options));
    }

    /// <summary>
    /// The header that describes a signal file, which has no mark of its own. Null where there is none.
    /// </summary>
    public static WfdbHeader? Beside(InputFile file, ReadOptions options)
    {
        if (file.Neighbour($"{Path.GetFileNameWithoutExtension(file.Path)}.hea") is not { } path
            || new FileInfo(path).Length == 0)
        {
            return null;
        }

        using var neighbour = InputFile.Open(path, options.Limits);
        var text = new TextFile(neighbour, options);
        return text.Head.Contains(Path.GetFileName(file.Path), StringComparison.OrdinalIgnoreCase) ? In(text) : null;
    }

    [GeneratedRegex(@"^[\w.-]+(?<segments>/[0-9]+)?[ \t]+(?<signals>[0-9]{1,9})(?<rest>[ \t].*)?$")]
    private static partial Regex RecordLine();

    [GeneratedRegex(@"^(~|[\w-]+)[ \t]+([0-9]{1,15})$")]
    private static partial Regex SegmentLine();
}
