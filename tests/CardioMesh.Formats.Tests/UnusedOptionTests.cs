using System.Text;

namespace CardioMesh.Formats.Tests;

public class UnusedOptionTests
{
    private const string Table = "time (s);vo2 (L/min)\n1;0,8\n2;0,9\n";

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["text"] = Encoding.UTF8.GetBytes(Table),
        ["text with a byte-order mark"] = [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Table)],
        ["text with 1,234"] = Encoding.UTF8.GetBytes("time (s);x\n1;1,234\n2;1,345\n"),
        ["text without times"] = Encoding.UTF8.GetBytes("hr (bpm)\n80\n81\n"),
        ["workbook"] = Workbooks.Xlsx([["time (s)", "vo2 (L/min)"], [1, 0.8], [2, 0.9]]),
        ["tcx"] = Encoding.UTF8.GetBytes(Samples.Tcx),
        ["zan"] = Encoding.UTF8.GetBytes(Samples.Zan),
        ["edf"] = Samples.Edf(),
    };

    private static readonly Dictionary<string, ReadOptions> Options = new()
    {
        ["--sheet"] = new() { Sheet = "Sheet1" },
        ["--decimal"] = new() { DecimalMark = ',' },
        ["--encoding"] = new() { Encoding = "windows-1250" },
        ["--row-rate"] = new() { Rate = 2 },
        ["--map time"] = Mapping("time=1"),
        ["--map marker"] = Mapping("marker=2"),
    };

    [Theory]
    [InlineData("text", "--sheet", "--decimal", "--row-rate")]
    [InlineData("text with a byte-order mark", "--encoding")]
    [InlineData("workbook", "--decimal", "--encoding", "--row-rate")]
    [InlineData("tcx", "--sheet", "--decimal", "--row-rate", "--map time", "--map marker")]
    [InlineData("zan", "--sheet", "--decimal", "--row-rate", "--map time", "--map marker")]
    [InlineData("edf", "--sheet", "--decimal", "--encoding", "--row-rate", "--map time", "--map marker")]
    public void An_option_that_changes_nothing_is_named_once_and_not_refused(string file, params string[] flags) =>
        Assert.All(flags, flag =>
        {
            var (without, with) = (Read(Files[file]), Read(Files[file], Options[flag]));

            AssertSame(without.Signals, with.Signals);
            Assert.StartsWith($"{flag} is not used", Assert.Single(with.Warnings.Except(without.Warnings)));
        });

    [Theory]
    [InlineData("text", "--encoding")]
    [InlineData("text", "--map time")]
    [InlineData("text", "--map marker")]
    [InlineData("text with 1,234", "--decimal")]
    [InlineData("text without times", "--row-rate")]
    [InlineData("workbook", "--sheet")]
    [InlineData("zan", "--encoding")]
    public void An_option_that_the_reader_follows_is_not_called_unused(string file, string flag) =>
        Assert.DoesNotContain(Read(Files[file], Options[flag]).Warnings, warning => warning.Contains("not used"));
}
