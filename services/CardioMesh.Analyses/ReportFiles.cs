using System.Collections.Concurrent;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Reports.Pages;

namespace CardioMesh.Analyses;

/// <summary>
/// Collects a figure for each input and one page for them all, in any order and from any thread. Each is drawn at once,
/// so that its samples need not be kept.
/// </summary>
public sealed class ReportFiles(
    string? plotPath, string? pagePath, IReadOnlyList<string> inputs, Action<string> warn)
{
    private readonly Dictionary<string, string> names = ShortNames(inputs);
    private readonly ConcurrentDictionary<string, (string? Svg, string Html)> drawn = new();
    private volatile bool hasResult;

    public void Add(string input, Report report)
    {
        drawn[input] = (plotPath is null ? null : report.Figure?.ToSvg(), Html(input, report));
        hasResult = true;
    }

    /// <summary>A failed input has no figure, but the page names it, so that it is not missed.</summary>
    public void AddFailure(string input, string cause) =>
        drawn[input] = (null, Html(input, new Report("Not analysed") { Warnings = [cause] }));

    /// <summary>Where every input failed, nothing is written, and an earlier run's files stay.</summary>
    public void Write()
    {
        if (!hasResult)
        {
            return;
        }

        var done = inputs.Distinct().Where(drawn.ContainsKey).ToList();
        foreach (var input in plotPath is null ? [] : done)
        {
            if (drawn[input].Svg is { } svg)
            {
                AtomicFile.WriteText(
                    names.Count == 1 ? plotPath! : $"{plotPath![..^".svg".Length]}-{names[input]}.svg", svg);
            }
            else
            {
                warn($"There is no figure of {input}.");
            }
        }

        if (pagePath is not null)
        {
            var title = Path.GetFileNameWithoutExtension(pagePath);
            AtomicFile.WriteText(pagePath, ReportHtml.Page(title, done.Select(input => drawn[input].Html)));
        }
    }

    private string Html(string input, Report report) =>
        pagePath is null ? "" : ReportHtml.Fragment(report with { Subtitle = input }, headingLevel: 1);

    /// <summary>Each input's name without folder or extension, numbered where that would be ambiguous.</summary>
    private static Dictionary<string, string> ShortNames(IEnumerable<string> inputs)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return inputs.Distinct().ToDictionary(input => input, input =>
        {
            var stem = Path.GetFileNameWithoutExtension(input);
            return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : $"{stem}-{n}").First(taken.Add);
        });
    }
}
