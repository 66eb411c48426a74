using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

/// <summary>The table and the figure of a grid of hyperparameters.</summary>
internal static class CandidateViews
{
    public static ReportTable Table(string title, IEnumerable<FirCandidate> candidates) => new(
        title,
        ["scale", "decay", "mean fit", "wins"],
        [
            .. candidates.Select(
                each => new[] { $"{each.Scale}", $"{each.Decay}", $"{each.MeanFitPercent:0.00}%", $"{each.Wins}" }),
        ]);

    public static Figure Figure(string caption, IEnumerable<FirCandidate> candidates, double chosen)
    {
        var panel = new Panel("Decay", "Mean fit (%)").VerticalLine(chosen, "chosen");
        foreach (var (index, scale) in candidates.OrderBy(each => each.Decay).GroupBy(each => each.Scale).Index())
        {
            var (decays, fits) = (scale.Select(each => each.Decay), scale.Select(each => each.MeanFitPercent));
            panel.Line(decays, fits, $"c = {scale.Key}", Inks.At(index)).Points(decays, fits, ink: Inks.At(index));
        }

        return new Figure(caption).Row(panel);
    }
}
