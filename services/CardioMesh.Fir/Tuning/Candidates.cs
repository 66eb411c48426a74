using CardioMesh.V1;

namespace CardioMesh.Fir.Tuning;

/// <summary>A grid of hyperparameters that compete on several systems or recordings.</summary>
internal static class Candidates
{
    /// <param name="fits">For each point of the grid, its fit of each case.</param>
    public static List<FirCandidate> Rate(List<(double Scale, double Decay)> grid, List<double[]> fits)
    {
        var winners = fits[0].Select((_, each) => fits.Index().MaxBy(point => point.Item[each]).Index).ToList();
        return
        [
            .. grid.Select((point, index) => new FirCandidate
            {
                Scale = point.Scale,
                Decay = point.Decay,
                MeanFitPercent = fits[index].Average(),
                Wins = winners.Count(winner => winner == index),
            }),
        ];
    }

    /// <summary>A warning, where one is due.</summary>
    public static IEnumerable<string> AtEdge(double chosen, IList<double> decays) =>
        decays.Count > 1 && (chosen == decays.Min() || chosen == decays.Max())
            ? [$"The best decay, {chosen}, is at an end of the grid, so a better one may lie beyond. Widen `decays`."]
            : [];
}
