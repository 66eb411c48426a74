using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>
/// Several rises, each with its own delay and all in one direction. The sum of squares has many local minima, so
/// the search sweeps one phase at a time over its whole range of delays and time constants, refitting all the others
/// at each stop. It does so from each of the leading curves until no new one leads, and refines the best cell by cell.
/// </summary>
internal sealed class AdditiveModel(PhaseBounds[] phases, CancellationToken cancellation) : IKineticsModel
{
    private const int MaxSearchPoints = 600;
    private const int MaxRounds = 4;
    private const int BestStarts = 3;
    private const int Finalists = 4;
    private const double StretchSeconds = 5;
    private const int MaxStretches = 48;

    private static readonly double[] TauShares = [0.1, 0.55, 0.9];
    private static readonly LevenbergMarquardt Rough = new() { Tolerance = 1e-5, MaxIterations = 40 };

    public string Name => phases.Length == 2 ? "bi" : "tri";

    public PhaseBounds[] Phases => phases;

    public int MinPoints => 3 * phases.Length + 4;

    public CurveFit Fit(FitPoints points)
    {
        points.Require(MinPoints);
        var problem = new CurveProblem(points, piecewise: false);
        var bounds = problem.BoundsOf(phases, Direction(points));
        var condensed = points.Condense(MaxSearchPoints);
        var met = Sweep(condensed, bounds);

        var descent = new KinkedDescent(points, LevenbergMarquardt.Default, cancellation);
        var finalists = met
            .OrderBy(fit => fit.Rss)
            .DistinctBy(fit => Shape(fit))
            .Take(Finalists * phases.Length)
            .Select(fit => descent.Minimize(problem, fit.Parameters, bounds, reach: 3))
            .ToList();
        var alternatives = condensed == points ? met : met.Select(fit => problem.Score(fit.Parameters, bounds));
        return new CurveFit(finalists.MinBy(fit => fit.Rss)!, Piecewise: false, [.. finalists, .. alternatives]);
    }

    private List<LeastSquaresFit> Sweep(FitPoints points, Bounds[] bounds)
    {
        var problem = new CurveProblem(points, piecewise: false);
        var met = Seeds(points).ConvertAll(seed => Descend(seed, bounds));
        var swept = new HashSet<(int Phase, string Others)>();
        for (var (round, before) = (0, 0); round < MaxRounds && met.Count > before; round++)
        {
            before = met.Count;
            for (var phase = phases.Length - 1; phase >= 0; phase--)
            {
                var bestFits = met.OrderBy(fit => fit.Rss)
                    .DistinctBy(fit => Shape(fit, except: phase))
                    .Take(BestStarts)
                    .ToList();
                met.AddRange(
                    from origin in bestFits
                    where swept.Add((phase, Shape(origin, except: phase)))
                    from stretch in Stretches(phases[phase].Delay, points)
                    from share in TauShares
                    select FitFrom(origin, phase, stretch, phases[phase].TauAt(share)));
            }
        }

        return met;

        LeastSquaresFit FitFrom(LeastSquaresFit origin, int phase, Bounds stretch, double tau)
        {
            var (seed, confined) = ((double[])origin.Parameters.Clone(), (Bounds[])bounds.Clone());
            (seed[Curve.Delay(phase)], seed[Curve.Tau(phase)]) = ((stretch.Low + stretch.High) / 2, tau);
            confined[Curve.Delay(phase)] = stretch;
            return Descend(seed, confined);
        }

        LeastSquaresFit Descend(double[] seed, Bounds[] within) =>
            Rough.Minimize(problem, problem.SolveAmplitudes(seed), within, cancellation);
    }

    /// <summary>
    /// Every combination of an early, a middle or a late delay with a short or a long tau for each phase.
    /// </summary>
    private List<double[]> Seeds(FitPoints points) =>
        phases.Aggregate<PhaseBounds, List<double[]>>([[0]], (seeds, phase) =>
        [
            .. from seed in seeds
               from share in (double[])[0.05, 0.35, 0.75]
               from tau in (double[])[phase.TauAt(0.3), phase.TauAt(0.8)]
               let delay = double.Lerp(phase.Delay.Low, phase.Delay.Clamp(points.Times[^1]), share)
               select (double[])[.. seed, 0, delay, tau],
        ]);

    /// <summary>The same for curves that a local fit would take to the same place.</summary>
    private string Shape(LeastSquaresFit fit, int except = -1) => string.Join(
        ' ',
        from phase in Enumerable.Range(0, phases.Length)
        where phase != except
        let delay = fit.Parameters[Curve.Delay(phase)]
        select (Math.Floor(delay / StretchSeconds), Math.Floor(Math.Log(fit.Parameters[Curve.Tau(phase)]))));

    /// <summary>Equal parts of the delays that can matter: none after the last point does.</summary>
    private static IEnumerable<Bounds> Stretches(Bounds delays, FitPoints points)
    {
        var span = delays.Clamp(points.Times[^1]) - delays.Low;
        var count = (int)Math.Clamp(Math.Ceiling(span / StretchSeconds), 1, MaxStretches);
        return Enumerable.Range(0, count).Select(k => new Bounds(At(k), At(k + 1)));

        double At(int edge) => delays.Clamp(delays.Low + span * edge / count);
    }

    /// <summary>Phases of opposite signs could cancel each other, and then mean nothing.</summary>
    private static Bounds Direction(FitPoints points)
    {
        var from = points.Baseline ?? points.Values[..Math.Max(points.BeforeCount, 3)].Average();
        return points.Values[(points.Count / 2)..].Average() >= from ? new(0, double.PositiveInfinity)
            : new(double.NegativeInfinity, 0);
    }
}
