using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Core;

namespace CardioMesh.Cli.Output;

/// <summary><c>--plot FILE.svg</c> and <c>--report FILE.html</c>.</summary>
internal sealed class ReportOptions
{
    private readonly OutputOption plot = new(
        "--plot", "FILE.svg", "Draw the figure. With several inputs, each has its own: FILE-INPUT.svg.");

    private readonly OutputOption report = new(
        "--report", "FILE.html", "Write one self-contained page with each input's figure, estimates and methods.");

    public IEnumerable<Option> All => [plot, report];

    /// <summary>
    /// Call it before the work, so that a wrong name costs nothing. Null where neither option is given.
    /// </summary>
    /// <param name="inputs">The paths that will each get a report.</param>
    public ReportFiles? Read(ParseResult parsed, IReadOnlyList<string> inputs) =>
        (PathOf(parsed, plot, inputs, ".svg"), PathOf(parsed, report, inputs, ".html", ".htm")) switch
        {
            (null, null) => null,
            var (plotPath, reportPath) => new(plotPath, reportPath, inputs, text => Terminal.NoteWarnings([text])),
        };

    // The extension also guards a recording against "--plot *.csv", where the shell makes the first file the target.
    private static string? PathOf(
        ParseResult parsed, OutputOption option, IReadOnlyList<string> inputs, params string[] extensions)
    {
        if (parsed.GetValue(option) is not { } path)
        {
            return null;
        }

        return extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? option.Read(parsed, inputs)
            : throw RefusalException.BadOption(
                option.Name.TrimStart('-'), $"{option.Name} needs a name that ends in {extensions[0]}, not '{path}'.");
    }
}
