using System.CommandLine;
using CardioMesh.Formats;
using CardioMesh.Formats.Descriptions;
using CardioMesh.Server;

namespace CardioMesh.Cli.Files;

/// <summary>The options that say how to read a file. Every command that reads one goes through here.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string[]> maps = new("--map")
    {
        Description =
            "Read a column, given by header or number, as this channel, as time or as marker. May be repeated.",
        HelpName = "CHANNEL=COLUMN[:UNIT]",
    };

    private readonly Option<string> decimalMark = new Option<string>("--decimal")
    {
        Description = "The decimal mark, where only numbers such as 1,234 leave it open.",
    }.AcceptOnlyFromAmong("point", "comma");

    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The encoding of text that is neither Unicode nor Windows-1252, such as windows-1250.",
        HelpName = "NAME",
    };

    private readonly Option<string> sheet = new("--sheet")
    {
        Description = "The workbook's sheet to read. Default: each that adds channels to the longest.",
        HelpName = "NAME",
    };

    private readonly Option<double?> rate = new("--row-rate")
    {
        Description = "Rows per second, for a table that has no time column.",
        HelpName = "HZ",
    };

    private readonly Option<string> timeZone = new("--time-zone")
    {
        Description = "Where the file was recorded, such as Europe/Berlin. It settles daylight saving and UTC.",
        HelpName = "ZONE",
    };

    private readonly Option<string> device = new("--device")
    {
        Description = "Read it with the options that 'devices save' stored under this name, or in this .json file.",
        HelpName = "NAME",
    };

    private readonly MergeOptions merge = new();

    public IEnumerable<Option> All => [.. OfOneFile, .. merge.All];

    /// <summary>Those that <see cref="ToReadOptions"/> reads.</summary>
    public IEnumerable<Option> OfOneFile => [maps, decimalMark, encoding, sheet, rate, timeZone, device];

    /// <summary>Safe to call for several files at once.</summary>
    public FileContents Read(ParseResult parsed, string path, CancellationToken cancellation = default)
    {
        var options = ToReadOptions(parsed, cancellation);
        var complete = merge.Plan(parsed, options);
        var flags = All.SelectMany(
            flag => parsed.GetResult(flag)?.Tokens.SelectMany(token => new[] { flag.Name, token.Value }) ?? []);
        return complete(SignalFile.Read(path, options)) with { Arguments = [path, .. flags] };
    }

    public ReadOptions ToReadOptions(ParseResult parsed, CancellationToken cancellation = default)
    {
        var options = new ReadOptions
        {
            Limits = Settings.Limits,
            Maps = ColumnMap.ParseAll(parsed.GetValue(maps) ?? []),
            DecimalMark = ReadOptions.DecimalMarkNamed(parsed.GetValue(decimalMark)),
            Encoding = parsed.GetValue(encoding),
            Sheet = parsed.GetValue(sheet),
            Rate = parsed.GetValue(rate),
            TimeZone = parsed.GetValue(timeZone),
            Cancellation = cancellation,
        };
        return parsed.GetValue(device) switch
        {
            null => options,
            var path when Path.GetExtension(path) is ".json" => options.For(SavedDevices.Open(path)),
            var name => options.For(SavedDevices.OfUser.Find(name)),
        };
    }
}
