using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Studies;
using CardioMesh.Core;
using CardioMesh.Reports.Figures;

namespace CardioMesh.Cli.Output;

/// <summary><c>--plot</c> with its width, and <c>--report</c>.</summary>
internal sealed class ReportOptions
{
    private readonly OutputOption plot = new(
        "--plot",
        "FILE.svg",
        "Draw the figure, as .svg, .pdf or .png. With several inputs, each has its own: FILE-INPUT.svg.");

    private readonly NumberOption width = new("--plot-width", "MM", min: 70, max: 500)
    {
        Description = $"The figure's width. One column of a journal is about {Figure.OneColumn}. "
            + $"Default: {Figure.TwoColumns}.",
    };

    private readonly OutputOption report = new(
        "--report", "FILE.html", "Write one self-contained page with each input's figure, estimates and methods.");

    public IEnumerable<Option> All => [plot, width, report];

    /// <summary>
    /// Call it before the work, so that a wrong name costs nothing. Null where neither option is given.
    /// </summary>
    /// <param name="inputs">The paths that will each get a report.</param>
    public ReportFiles? Read(ParseResult parsed, IReadOnlyList<string> inputs)
    {
        var figures = plot.ReadEndingIn([".svg", ".pdf", ".png"], parsed, inputs) is { } path
            ? new PlotTarget(path, parsed.GetValue(width) ?? Figure.TwoColumns)
            : null;
        OptionCheck.Require(
            figures is not null || parsed.GetValue(width) is null, "plot", "--plot-width needs --plot. Name a file.");
        var page = report.ReadEndingIn([".html", ".htm"], parsed, inputs);
        return figures is null && page is null
            ? null
            : new(figures, page, inputs, text => Terminal.NoteWarnings([text]));
    }
}
