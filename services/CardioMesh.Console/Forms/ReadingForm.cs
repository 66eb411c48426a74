using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Web.Serving;

namespace CardioMesh.Web.Forms;

/// <summary>The part of a form that says what a file does not say about itself.</summary>
internal static class ReadingForm
{
    /// <summary>By flag, which is how the readers name them.</summary>
    public static readonly Dictionary<string, string> Labels = new()
    {
        ["--map"] = "Columns",
        ["--decimal"] = "Decimal mark",
        ["--sheet"] = "Sheet",
        ["--encoding"] = "Encoding",
        ["--row-rate"] = "Rows per second",
    };

    /// <summary>What was typed, as a command would say it.</summary>
    public static IEnumerable<string> Flags(PageRequest page) =>
        from flag in Labels.Keys
        from value in page.Lines(flag is "--row-rate" ? "rate" : flag[2..])
        from word in new[] { flag, value }
        select word;

    public static ReadOptions Read(PageRequest page) => new()
    {
        Limits = page.Get<Limits>(),
        Maps = [.. page.Lines("map").Select(ColumnMap.Parse)],
        DecimalMark = page.Input("decimal") switch { "point" => '.', "comma" => ',', _ => null },
        Encoding = page.Input("encoding") is { Length: > 0 } encoding ? encoding : null,
        Sheet = page.Input("sheet") is { Length: > 0 } sheet ? sheet : null,
        Rate = page.CheckedNumber("rate") is var rate && rate is null or (> 0 and < 1e9)
            ? rate
            : throw RefusalException.BadOption("row-rate", "--row-rate must be above 0. Give the rows per second."),
        Cancellation = page.Aborted,
    };
}
