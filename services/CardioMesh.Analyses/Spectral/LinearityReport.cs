using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

public static class LinearityReport
{
    public static Report Of(AssessLinearityResponse response) => new("Linearity")
    {
        Figure = new Figure($"Correlations of normalised gains over {response.SubjectCount} subjects.").Row(
            Bars("Pair of harmonics", response.Pairs, pair => $"{pair.Harmonic}-{pair.Other}"),
            Bars("Harmonic, against MNG without it", response.WithMng, pair => $"{pair.Harmonic}")),
        Tables = [MngTables.Linearity(response)],
        Methods = $"Over {response.SubjectCount} subjects, Pearson's correlation was taken between the normalised "
            + "gains of each pair of harmonics, and between each harmonic's and the mean of the others. The p values "
            + "are two-sided and not corrected for the number of comparisons.",
    };

    private static Panel Bars(string title, IList<GainCorrelation> pairs, Func<GainCorrelation, string> name) =>
        new Panel(new Axis(title) { Categories = [.. pairs.Select(name)] }, new Axis("r²") { Min = 0, Max = 1 })
            .Bars(pairs.Select((_, index) => (double)index), pairs.Select(pair => pair.RSquared));
}
