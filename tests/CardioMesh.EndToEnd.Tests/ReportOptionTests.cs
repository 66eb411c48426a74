using System.Xml.Linq;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.EndToEnd.Tests.Studies;
using CardioMesh.Formats.Exports;

namespace CardioMesh.EndToEnd.Tests;

public sealed class ReportOptionTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Several_inputs_get_a_figure_each_and_one_page_that_also_names_the_failure()
    {
        string[] inputs =
        [
            folder.Write("a.csv", StudyTools.StepTest()),
            folder.Write("empty.csv", ""),
            folder.Write("a.txt", StudyTools.StepTest()),
        ];
        string[] outputs = ["--plot", folder.PathOf("out/fit.svg"), "--report", folder.PathOf("out/all.html")];

        var run = await CommandLine.RunAsync(["kinetics", .. inputs, "--onset", "120", .. outputs]);

        Assert.Equal(1, run.ExitCode);
        var written = Directory.GetFiles(folder.PathOf("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal);
        Assert.Equal(["all.html", "fit-a-csv.svg", "fit-a-txt.svg"], written);
        Assert.Contains("mL/min", XElement.Load(folder.PathOf("out/fit-a-csv.svg")).Value);
        Assert.Matches(
            @"(?s)<table>.*?empty\.csv.*?a\.csv.*?tau 2.*?</table>.*<details>.*<svg.*Not analysed.*a\.txt.*<svg",
            File.ReadAllText(folder.PathOf("out/all.html")));
    }

    [Theory]
    [InlineData("s/c1/pre.csv s/c2/pre.csv s/c2/post.csv", "c1-pre c2-pre c2-post")]
    [InlineData("a/x.csv b/y.csv", "x y")]
    [InlineData("north/p1/pre.csv south/p1/pre.csv", "north-p1-pre south-p1-pre")]
    [InlineData("a-b/c.csv a/b-c.csv x/c.csv", "a-b-c-csv a-b-c-csv-2 x-c")]
    public void A_figure_s_name_says_which_input_it_shows(string inputs, string names) =>
        Assert.Equal(names.Split(' '), InputNames.Of(inputs.Split(' ')).Values);

    [Fact]
    public async Task A_workbook_holds_the_results_as_numbers_and_never_replaces_a_cart_s()
    {
        var (input, cart) = (folder.Write("=a.csv", StudyTools.StepTest()), folder.PathOf("cart.xlsx"));
        File.WriteAllBytes(cart, Workbooks.Xlsx([["t (s)", "VO2 (mL/min)"], [1, 800]]));
        string[] fit = ["kinetics", input, "--onset", "120", "--workbook"];

        (await CommandLine.RunAsync([.. fit, folder.PathOf("fits.xlsx")])).Succeeded();
        (await CommandLine.RunAsync([.. fit, folder.PathOf("fits.xlsx")])).Succeeded();

        var rows = Assert.Single(Workbook.Read(folder.PathOf("fits.xlsx"), Limits.Default)).Rows;
        Assert.Equal(25, (double)rows[1][Array.IndexOf(rows[0], "tau (s)")], tolerance: 1);
        Assert.Equal(2, (await CommandLine.RunAsync([.. fit, cart])).ExitCode);
    }

    [Fact]
    public async Task A_recording_that_the_shell_put_after_plot_is_not_overwritten()
    {
        var (first, second) = (folder.Write("a.csv", "precious"), folder.Write("b.csv", StudyTools.StepTest()));

        var run = await CommandLine.RunAsync("kinetics", "--onset", "120", "--plot", first, second);

        Assert.Equal((2, "precious"), (run.ExitCode, File.ReadAllText(first)));
        Assert.Contains("ends in .svg", run.Error);
    }
}
