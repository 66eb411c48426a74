using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>
/// Phase II and a slow component, found on a coarse grid and then refined. It is far quicker than
/// <see cref="AdditiveModel"/> and may miss the very least sum of squares, so it serves to judge breaths and noise.
/// </summary>
internal sealed class FlexibleModel(Priors priors, CancellationToken cancellation) : IKineticsModel
{
    private const int Cells = 10;

    private static readonly LevenbergMarquardt Optimizer = new() { Tolerance = 1e-7, MaxIterations = 30 };

    public string Name => "bi";

    public PhaseBounds[] Phases => priors.AllowsSlow ? [priors.Primary, priors.Slow] : [priors.Primary];

    public int MinPoints => 3 * Phases.Length + 4;

    /// <summary>The level that the response sets out from, and 1 if it rises or -1 if it falls.</summary>
    public static (double Level, int Sign) Orient(FitPoints points)
    {
        var from =
            points.Baseline ?? TensorPrimitives.Average(points.Values.AsSpan(0, Math.Max(points.BeforeCount, 3)));
        return (from, TensorPrimitives.Average(points.Values.AsSpan(points.Count / 2)) >= from ? 1 : -1);
    }

    /// <returns>The best curve, and as its one alternative the best without a slow component.</returns>
    public CurveFit Fit(FitPoints points)
    {
        points.Require(MinPoints);
        var (level, sign) = Orient(points);
        var grid = new ShapeGrid(
            points.Times,
            Array.ConvertAll(points.Values, value => sign * (value - level)),
            weights: null,
            points.Baseline is null ? 0 : 1e12,
            priors.AllowsSlow ? Axis.Over(priors.UsualSlow.Delay, 4) : default,
            Axis.OverLog(priors.UsualSlow.Tau, 2));
        var (taus, delays) = (Axis.OverLog(priors.Primary.Tau, Cells), Axis.Over(priors.Primary.Delay, Cells));
        var withSlow = new double[taus.Count * delays.Count * grid.SlowCount];
        var cells = grid.Scan(taus, delays, withSlow);
        var (plain, best) = ((Cell: 0, Fall: -1.0), (Cell: 0, Slow: 0, Fall: -1.0, Amplitude: 0.0, Rise: 0.0));
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (_, self, data) = cells[cell];
            var fall = cells[cell].IsSeen ? data * data / self : 0;
            plain = fall > plain.Fall ? (cell, fall) : plain;
            for (var k = 0; k < grid.SlowCount && cells[cell].IsSeen; k++)
            {
                var both = withSlow[cell * grid.SlowCount + k];
                var left = grid.SlowData[k] - both * data / self;
                var rise = Math.Max(left / (grid.SlowSlow[k] * (1 + 1e-9) - both * both / self), 0);
                var amplitude = (data - both * rise) / self;
                var total = amplitude > 0 ? fall + rise * left : -1;
                best = total > best.Fall ? (cell, k, total, amplitude, rise) : best;
            }
        }

        var problem = new CurveProblem(points, piecewise: false);
        var mono = Refine(problem.SolveAmplitudes([0, 0, .. Shape(plain.Cell)]), [priors.Primary], Bounds.None);
        if (!priors.AllowsSlow)
        {
            return new(mono, Piecewise: false, [mono]);
        }

        var (delay, tau) = grid.Slow(best.Slow);
        double[] start =
        [
            level + sign * grid.Baseline(cells[best.Cell], best.Amplitude, best.Slow, best.Rise),
            sign * best.Amplitude, .. Shape(best.Cell),
            sign * best.Rise * grid.AmplitudePerRise(delay, tau), delay, tau,
        ];
        Bounds direction = sign > 0 ? new(0, double.PositiveInfinity) : new(double.NegativeInfinity, 0);
        var bi = Refine(start, Phases, direction);
        bi = bi.Rss <= mono.Rss ? bi : Refine([.. mono.Parameters, 0, delay, tau], Phases, direction);
        return new(bi, Piecewise: false, [mono]);

        double[] Shape(int cell) => [delays[cell % delays.Count], Math.Exp(taus[cell / delays.Count])];

        LeastSquaresFit Refine(double[] from, PhaseBounds[] phases, Bounds amplitude) =>
            Optimizer.Minimize(problem, from, problem.BoundsOf(phases, amplitude), cancellation);
    }
}
