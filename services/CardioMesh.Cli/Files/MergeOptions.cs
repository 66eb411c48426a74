using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;

namespace CardioMesh.Cli.Files;

/// <summary><c>--merge</c> and the options that go with it.</summary>
internal sealed class MergeOptions
{
    private const string ByClock = "clock";

    private readonly Option<string> file = new("--merge")
    {
        Description = "A second file, such as a watch's, whose channels are added.",
        HelpName = "FILE",
    };

    private readonly Option<string> offset = new("--merge-offset")
    {
        Description =
            "The time in the first file at which the merged one reads 0, or 'clock' to go by their times of day. "
            + "Default: 0.",
        HelpName = "SECONDS",
    };

    private readonly Option<string> only = new("--merge-only")
    {
        Description = "The channels to take from the merged file, such as hr,power. Default: all.",
        HelpName = "CHANNELS",
    };

    private readonly Option<string[]> maps = new("--merge-map")
    {
        Description = "As --map, for the merged file.",
        HelpName = "CHANNEL=COLUMN[:UNIT]",
    };

    public IEnumerable<Option> All => [file, offset, only, maps];

    /// <summary>What to do to the main file once it is read. Bad usage is refused now, before any reading.</summary>
    public Func<FileContents, FileContents> Plan(ParseResult parsed, ReadOptions options)
    {
        if (parsed.GetValue(file) is not { } path)
        {
            return All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw RefusalException.BadOption("merge", $"{stray.Name} needs a file. Add --merge FILE.")
                : main => main;
        }

        if (parsed.CommandResult.Children.OfType<ArgumentResult>().Any(argument => argument.Tokens.Count > 1))
        {
            throw RefusalException.BadOption(
                "merge", "--merge goes with one file. Convert each pair first, then give those.");
        }

        var seconds = ParseOffset(parsed.GetValue(offset) ?? "0");
        var names = parsed.GetValue(only)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];
        var own = new ReadOptions
        {
            Limits = options.Limits,
            Cancellation = options.Cancellation,
            Maps = ColumnMap.ParseAll(parsed.GetValue(maps) ?? []),
        };
        return main => FileMerge.MergeFile(main, path, own, seconds, names);
    }

    private static double? ParseOffset(string text) =>
        text == ByClock ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            && SignalValidation.IsPlausibleTime(seconds) ? seconds
        : throw RefusalException.BadOption(
            "merge-offset", $"'{text}' is not an offset. Give seconds, such as -12.5, or '{ByClock}'.");
}
