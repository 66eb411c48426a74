using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.ModelAveraging;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Results;

/// <summary>What a procedure found, before it is put into a response.</summary>
/// <param name="Fitted">The curve at each of the points.</param>
internal sealed record FitOutcome(string Model, CurveFit Fit, IIntervals Intervals, FitPoints Points, double[] Fitted)
{
    /// <summary>A piecewise phase that starts later than this many seconds is no phase II.</summary>
    private const double LatestPrimaryStart = 60;

    public required PhaseBounds[] Phases { get; init; }

    public required int BaselineCount { get; init; }

    public required double WindowStart { get; init; }

    public required double WindowEnd { get; init; }

    /// <summary>The breaths to show, those outside the window included.</summary>
    public Breath[] Kept { get; init; } = [];

    public Breath[] Dropped { get; init; } = [];

    /// <summary>Null where the intervals take the points as independent.</summary>
    public BreathNoise? Noise { get; init; }

    public ModelComparison[] Comparison { get; init; } = [];

    /// <summary>Set where the estimates average over curves with and without a slow component.</summary>
    public double? SlowProbability => (Intervals as Posterior)?.SlowProbability;

    /// <summary>The bound that holds a parameter back, if one does.</summary>
    public double? BoundOf(int parameter) =>
        Intervals is Posterior posterior ? posterior.BoundOf(parameter)
        : Fit.Best.RestsOnBound(parameter) ? Fit.Best.Parameters[parameter]
        : null;

    /// <summary>The index of phase II. In a piecewise curve it is the largest to start soon after the first.</summary>
    public int Primary =>
        Fit.Piecewise
            ? Enumerable.Range(1, Phases.Length - 1)
                .Where(phase => Fit.Best.Parameters[Curve.Delay(phase)] <= LatestPrimaryStart)
                .DefaultIfEmpty(0)
                .MaxBy(phase => Math.Abs(Fit.Curve.Rise(phase, WindowEnd)))
            : Array.FindIndex(Phases, phase => phase.Role == PhaseRole.Primary);
}
