using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Models.Piecewise;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Tests;

/// <summary>Each long step stops by itself. The benchmark <c>analysis-cancellation</c> has the times.</summary>
public class CancellationTests
{
    private const int MostDraws = 100_000;

    private static readonly PhaseBounds Phase = new(PhaseRole.Primary, new(0, 600), new(1, 600));

    [Fact]
    public void A_cancelled_stochastic_search_makes_none_of_its_draws()
    {
        var model = new PiecewiseModel([Phase, Phase, Phase], new(MostDraws, Seed: 0), new(canceled: true));
        var (points, before) = (Points(), GC.GetAllocatedBytesForCurrentThread());

        Assert.Throws<OperationCanceledException>(() => model.Fit(points));

        // Bytes stand for work. The list of fits takes 8 a draw, and a draw that is made takes at least 32 more.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 * MostDraws);
    }

    [Theory, InlineData(1), InlineData(2)]
    public void No_interval_is_traced_once_the_search_is_done_and_the_call_cancelled(int phaseCount)
    {
        using var source = new CancellationTokenSource();
        var (points, draws) = (Points(), new Draws(MostDraws, Seed: 0));
        var fit = new PiecewiseModel([.. Enumerable.Repeat(Phase, phaseCount)], draws, source.Token).Fit(points);
        var profile = new Profile(points, fit, source.Token);

        source.Cancel();

        Assert.Throws<OperationCanceledException>(
            () => profile.End(Quantity.Parameter(Curve.Tau(0)), allowance: 1600, reach: 5));
    }

    private static FitPoints Points()
    {
        var breaths = Breaths(Moderate, noise: 20);
        double[] times = [.. breaths.Times.Where(time => time > 0)];
        return new(times, breaths.At(times), Baseline: 800);
    }
}
