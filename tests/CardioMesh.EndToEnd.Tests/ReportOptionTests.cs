using System.Xml.Linq;
using CardioMesh.EndToEnd.Tests.Studies;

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
        Assert.Equal(["all.html", "fit-a-2.svg", "fit-a.svg"], written);
        Assert.Contains("mL/min", XElement.Load(folder.PathOf("out/fit-a.svg")).Value);
        Assert.Matches(
            @"(?s)a\.csv.*<svg.*Not analysed.*empty\.csv.*a\.txt.*<svg",
            File.ReadAllText(folder.PathOf("out/all.html")));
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
