using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Formats.Descriptions;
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
        ["--time-zone"] = "Time zone",
        ["--device"] = "Saved device",
    };

    /// <summary>What was typed, as a command would say it.</summary>
    public static IEnumerable<string> Flags(PageRequest page) =>
        from flag in Labels.Keys
        from value in page.Lines(flag is "--row-rate" ? "rate" : flag[2..])
        from word in new[] { flag, value }
        select word;

    public static ReadOptions Read(PageRequest page)
    {
        var options = new ReadOptions
        {
            Limits = page.Get<Limits>(),
            Maps = [.. page.Lines("map").Select(ColumnMap.Parse)],
            DecimalMark = ReadOptions.DecimalMarkNamed(page.Input("decimal")),
            Encoding = Given("encoding"),
            Sheet = Given("sheet"),
            Rate = page.CheckedNumber("rate"),
            TimeZone = Given("time-zone"),
            Cancellation = page.Aborted,
        };
        return Given("device") is { } name ? options.For(SavedDevices.OfUser.Find(name)) : options;

        string? Given(string input) => page.Input(input) is [_, ..] text ? text : null;
    }

    /// <summary>Where that is asked for, once the options have read a file.</summary>
    public static void SaveDevice(PageRequest page, ReadOptions options, FileContents example)
    {
        if (page.Input("save-device") is [_, ..] name)
        {
            OptionCheck.Require(page.MayAdminister, "device", "Only an administrator can save a device.");
            SavedDevices.OfUser.Save(name, options, example);
        }
    }
}
