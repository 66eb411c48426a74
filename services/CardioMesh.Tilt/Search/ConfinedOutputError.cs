using CardioMesh.Core.Numerics;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>
/// The OOE models. Given the poles, the offset and the numerator are linear, so a grid over the plausible poles finds
/// the least simulation error with no start to choose and no local minimum to fall into. One filtered input serves
/// every delay and fold.
/// </summary>
internal sealed class ConfinedOutputError(double[] input, double[] output, double settlingLimit)
{
    private const double Precision = 2e-3;

    private readonly Rows[] folds = Rows.Folds(0, output.Length);

    /// <summary>With two poles, a second coefficient in B gives the early peak that a fast tilt often has.</summary>
    public IEnumerable<FoldFits> Fit(int poles, CancellationToken cancellation)
    {
        var bestFits = new PoleFit?[poles, Shape.Delays.Count, folds.Length + 1];
        foreach (var denominator in Denominator.Grid(poles, Denominator.GreatestTau(settlingLimit, delay: 0)))
        {
            cancellation.ThrowIfCancellationRequested();
            var filtered = new FilteredInput(denominator, input);
            foreach (var (index, delay) in Shape.Delays.Index())
            {
                if (denominator.Tau <= Denominator.GreatestTau(settlingLimit, delay))
                {
                    KeepBest(bestFits, filtered, index);
                }
            }
        }

        return
            from nb in Enumerable.Range(1, poles)
            from index in Enumerable.Range(0, Shape.Delays.Count)
            where bestFits[nb - 1, index, 0] is not null
            let shape = new Shape(Structure.Ooe, poles, nb, Shape.Delays[index])
            let best =
                Enumerable.Range(0, folds.Length + 1).Select(fold => bestFits[nb - 1, index, fold]!.Value).ToArray()
            select new FoldFits(
                shape, folds, [.. best[..^1].Select(each => each.Model(shape))], () => Polish(shape, best[^1]));
    }

    /// <summary>The best fits are by nb, delay and fold, the whole window coming after the folds.</summary>
    private void KeepBest(PoleFit?[,,] bestFits, FilteredInput filtered, int delayIndex)
    {
        var delay = Shape.Delays[delayIndex];
        var all = filtered.Against(output, delay, 0, output.Length);
        for (var fold = 0; fold <= folds.Length; fold++)
        {
            var training = fold == folds.Length
                ? all
                : all.Less(filtered.Against(output, delay, folds[fold].HeldFrom, folds[fold].HeldTo));
            for (var nb = 1; nb <= bestFits.GetLength(0); nb++)
            {
                ref var best = ref bestFits[nb - 1, delayIndex, fold];
                var explained = training.Regress(withLead: nb == 2).Explained;
                if (best is null || explained > best.Value.Explained)
                {
                    best = new PoleFit(filtered.Poles, training, explained);
                }
            }
        }
    }

    /// <summary>Searches between the grid's points.</summary>
    private TransferFunction Polish(Shape shape, PoleFit start)
    {
        var greatestTau = Denominator.GreatestTau(settlingLimit, shape.Delay);
        var damping = start.Poles.Damping is { } rough
            ? Near(rough, Denominator.LeastDamping, Denominator.GreatestDamping, each => BestAt(each).Explained)
            : (double?)null;
        return BestAt(damping).Model(shape);

        PoleFit BestAt(double? zeta) =>
            At(new(
                Near(start.Poles.Tau, Denominator.LeastTau, greatestTau, tau => At(new(tau, zeta)).Explained), zeta));

        PoleFit At(Denominator poles)
        {
            var moments = new FilteredInput(poles, input).Against(output, shape.Delay, 0, output.Length);
            return new PoleFit(poles, moments, moments.Regress(withLead: shape.Nb == 2).Explained);
        }
    }

    private static double Near(double start, double least, double greatest, Func<double, double> explained) =>
        GoldenSection.Minimize(
            value => -explained(value),
            Math.Max(start / Denominator.Spacing, least),
            Math.Min(start * Denominator.Spacing, greatest),
            Precision * start);

    private readonly record struct PoleFit(Denominator Poles, Moments Moments, double Explained)
    {
        public TransferFunction Model(Shape shape)
        {
            var (offset, gain, lead, _) = Moments.Regress(withLead: shape.Nb == 2);
            var filter = Poles.Filter();
            double[] b = shape.Nb == 2 ? [(gain + lead) * filter.B[0], -lead * filter.B[0]] : [gain * filter.B[0]];
            return new TransferFunction(filter.A, b, shape.Delay, offset);
        }
    }
}
