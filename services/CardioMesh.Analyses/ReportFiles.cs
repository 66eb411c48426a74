using System.Collections.Concurrent;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.Reports.Pages;

namespace CardioMesh.Analyses;

/// <summary>Where figures go. The path's extension is that of a <see cref="FigureFormat"/>.</summary>
/// <param name="Width">In millimetres.</param>
public sealed record PlotTarget(string Path, double Width)
{
    public byte[] Draw(Figure figure) => figure.AtWidth(Width).ToFile(Enum.Parse<FigureFormat>(Extension[1..], true));

    public string PathFor(string name) => $"{Path[..^Extension.Length]}-{name}{Extension}";

    private string Extension => System.IO.Path.GetExtension(Path);
}

/// <summary>
/// Collects a figure for each input and one page for them all, in any order and from any thread. Each is drawn at once,
/// so that its samples need not be kept.
/// </summary>
public sealed class ReportFiles(PlotTarget? plot, string? pagePath, IReadOnlyList<string> inputs, Action<string> warn)
{
    private readonly ConcurrentDictionary<string, (byte[]? Figure, ReportOverview? Overview)> drawn = new();
    private volatile bool hasResult;

    public void Add(string input, Report report)
    {
        drawn[input] = (
            report.Figure is { } figure ? plot?.Draw(figure) : null,
            pagePath is null ? null : ReportOverview.Of(input, report));
        hasResult = true;
    }

    /// <summary>A failed input has no figure, but the page names it, so that it is not missed.</summary>
    public void AddFailure(string input, string cause) => drawn[input] = (null, ReportOverview.OfFailure(input, cause));

    /// <summary>Where every input failed, nothing is written, and an earlier run's files stay.</summary>
    public void Write()
    {
        if (!hasResult)
        {
            return;
        }

        var (done, names) = (inputs.Distinct().Where(drawn.ContainsKey).ToList(), InputNames.Of(inputs));
        foreach (var input in plot is null ? [] : done)
        {
            if (drawn[input].Figure is { } figure)
            {
                var path = names.Count == 1 ? plot!.Path : plot!.PathFor(names[input]);
                AtomicFile.Write(path, file => file.Write(figure));
            }
            else
            {
                warn($"There is no figure of {input}.");
            }
        }

        if (pagePath is not null)
        {
            var title = Path.GetFileNameWithoutExtension(pagePath);
            AtomicFile.WriteText(
                pagePath, ReportOverview.PageOf(title, done.ConvertAll(input => drawn[input].Overview!)));
        }
    }
}
