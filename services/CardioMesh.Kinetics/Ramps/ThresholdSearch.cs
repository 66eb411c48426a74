using CardioMesh.Core.Signals;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>
/// Proposes both thresholds from the bends of their panels, under a prior on their share of the peak. A test that
/// stopped early has no such prior, and gets a proposal only where a bend is clear.
/// </summary>
internal sealed class ThresholdSearch(RampInput input, Climb climb, double peak, string effort)
{
    /// <summary>Where experts put them in 88 tests of A. Zignoli's Oxynet, as shares of the peak.</summary>
    private static readonly Prior ThresholdPrior = new(Usual: 0.60, Spread: 0.08, Lowest: 0.3, Highest: 0.9);

    private static readonly Prior CompensationPrior = new(Usual: 0.83, Spread: 0.06, Lowest: 0.55, Highest: 1);

    /// <summary>A panel's evidence where two lines leave two thirds of the scatter that one does.</summary>
    private const double ClearBend = 1.2;

    private const int Candidates = 121;

    private readonly Series vo2 = input.Binned(input.Vo2).Between(climb.Start, climb.End);

    /// <summary>VE against VCO2.</summary>
    public Proposal? Compensation()
    {
        if (Bins("vco2") is not { } vco2 || Bins("ve") is not { } ve)
        {
            return null;
        }

        var candidates = CandidatesOf(CompensationPrior);
        var knots = candidates.Select(each => StraightLine.Smooth(vco2, climb.TimeOf(each), reach: 45)).Order();
        var rows = RowsBetween(0.45 * peak, double.MaxValue);
        return Propose(candidates, CompensationPrior, Bends.Evidence(Pick(vco2, rows), Pick(ve, rows), [.. knots]));
    }

    /// <summary>VCO2 and VE against VO2.</summary>
    /// <param name="compensation">VE bends again at this VO2, so what lies above it is left out.</param>
    public Proposal? GasExchange(double? compensation)
    {
        var candidates = CandidatesOf(ThresholdPrior);
        var ceiling =
            compensation ?? (effort is Effort.StoppedEarly ? double.MaxValue : CompensationPrior.Usual * peak);
        var rows = RowsBetween(ThresholdPrior.Lowest * peak, Math.Max(ceiling, 0.7 * peak));
        double[][] panels =
        [
            .. new[] { Bins("vco2"), Bins("ve") }.OfType<Series>()
                .Select(response => Bends.Evidence(Pick(vo2, rows), Pick(response, rows), candidates)),
        ];
        return panels is [] ? null : Propose(candidates, ThresholdPrior, panels);
    }

    private static double[] Pick(Series bins, int[] rows) => Array.ConvertAll(rows, row => bins.Values[row]);

    private Series? Bins(string name) =>
        input.Throughout(name, climb) is { } series ? input.Binned(series).Between(climb.Start, climb.End) : null;

    private int[] RowsBetween(double low, double high) =>
        [.. Enumerable.Range(0, vo2.Count)
            .Where(row => climb.Vo2At(vo2.Times[row]) is var at && at > low && at < high)];

    private double[] CandidatesOf(Prior prior) => effort is Effort.StoppedEarly
        ? MathNet.Numerics.Generate.LinearSpaced(Candidates, Math.Min(climb.LowestVo2, 0.5 * peak), peak)
        : MathNet.Numerics.Generate.LinearSpaced(Candidates, prior.Lowest * peak, prior.Highest * peak);

    private Proposal? Propose(double[] candidates, Prior prior, params double[][] panels)
    {
        double[] evidence = [.. candidates.Select((_, i) => panels.Sum(panel => panel[i]))];
        if (effort is Effort.StoppedEarly)
        {
            return panels[0].Max() >= ClearBend ? new(candidates, evidence, prior: null) : null;
        }

        // Heavy tails let a clear bend overrule the prior, as it must in a patient or an athlete.
        var spread = prior.Spread * (effort is Effort.Uncertain ? 1.25 : 1);
        return new(
            candidates, evidence, [.. candidates.Select(each => StudentT.PDF(prior.Usual, spread, 5, each / peak))]);
    }

    private sealed record Prior(double Usual, double Spread, double Lowest, double Highest);
}
