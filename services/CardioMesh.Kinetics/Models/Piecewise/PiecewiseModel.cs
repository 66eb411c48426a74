using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>The settings of the stochastic search.</summary>
internal sealed record Draws(int Count, int Seed);

/// <summary>
/// The model of Lima and Sampaio (2010): the first phase starts at the onset, each later one at a sample's time, and
/// each is frozen when the next begins.
/// </summary>
/// <param name="draws">Null for the global search.</param>
internal sealed class PiecewiseModel(PhaseBounds[] phases, Draws? draws, CancellationToken cancellation)
    : IKineticsModel
{
    /// <summary>The search's time grows with the square of the points. Past this, it runs on their means.</summary>
    public const int MaxSearchPoints = 1200;

    private const int Finalists = 3;

    private static readonly double[] TauShares = [0, 0.25, 0.6, 1];
    private static readonly double[] PapersTaus = [10, 30, 150];

    public string Name => "piecewise";

    public PhaseBounds[] Phases => phases;

    public int MinPoints => 10;

    public CurveFit Fit(FitPoints points)
    {
        points.Require(MinPoints);
        var searched = points.Condense(MaxSearchPoints);
        var starts = new StartDomain(searched, phases);
        var fitter = new FixedStarts(searched, phases, cancellation);
        var fits = phases.Length == 1 ? [fitter.Fit([], [phases[0].TauAt(0.5)])]
            : draws is null ? new GlobalSearch(searched, phases, starts, fitter, cancellation).Run()
            : Draw(starts, fitter, draws);

        var bestFits = fits.OrderBy(fit => fit.Rss).Take(draws is null ? Finalists : 1).ToList();
        var final = new FixedStarts(points, phases, cancellation);
        var best = bestFits.SelectMany(rough => Finish(rough.Parameters, points, final)).MinBy(fit => fit.Rss)!;
        var problem = new CurveProblem(points, piecewise: true);
        if (searched != points)
        {
            fits = [.. fits.OrderBy(fit => fit.Rss).Take(200).Select(fit => problem.Score(fit.Parameters, fit.Bounds))];
        }

        // The starts were searched for, so they count as parameters, and the intervals let them move.
        var free = phases.Select((phase, index) => phase with { Delay = starts.Range(index) });
        return new CurveFit(best with { Bounds = problem.BoundsOf(free, Bounds.None) }, Piecewise: true, fits);
    }

    /// <summary>
    /// Fits on all the points. One set of starts can have two optima, so each tau is also tried afresh.
    /// </summary>
    private IEnumerable<LeastSquaresFit> Finish(double[] rough, FitPoints points, FixedStarts fitter)
    {
        var later = Enumerable.Range(1, phases.Length - 1).Select(phase => rough[Curve.Delay(phase)]);
        int[] starts = [.. later.Select(start => Interpolation.CountUpTo(points.Times, start) - 1)];
        double[] taus = [.. phases.Select((_, phase) => rough[Curve.Tau(phase)])];
        var afresh =
            from changed in Enumerable.Range(0, draws is null || phases.Length == 1 ? phases.Length : 0)
            from share in TauShares
            select taus.Select((tau, phase) => phase == changed ? phases[phase].TauAt(share) : tau).ToArray();
        return afresh.Prepend(taus).Select(seed => fitter.Fit(starts, seed));
    }

    /// <summary>The paper's search: a local fit at each of some random sets of starts.</summary>
    private List<LeastSquaresFit> Draw(StartDomain starts, FixedStarts fitter, Draws settings)
    {
        var random = new Random(settings.Seed);
        double[] taus = [.. phases.Select((phase, index) => phase.Tau.Clamp(PapersTaus[index]))];
        var fits = new Dictionary<(int Second, int Last), LeastSquaresFit>();
        var inOrder = new List<LeastSquaresFit>(settings.Count);
        for (var draw = 0; draw < settings.Count; draw++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Starts that are drawn again would give the same fit.
            var drawn = starts.Draw(random);
            if (!fits.TryGetValue((drawn[0], drawn[^1]), out var fit))
            {
                fit = fits[(drawn[0], drawn[^1])] = fitter.Fit(drawn, taus);
            }

            inOrder.Add(fit);
        }

        return inOrder;
    }
}
