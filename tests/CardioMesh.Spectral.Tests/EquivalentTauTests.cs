namespace CardioMesh.Spectral.Tests;

public class EquivalentTauTests
{
    [Fact]
    public void Where_mng_sets_no_upper_end_the_phase_or_a_one_sided_interval_still_holds_the_truth()
    {
        const double tau = 40;
        var (power, random) = (Prbs.ToSeries("power"), new Random(1));
        var clean = Response(power, tau, delay: 5).Values;
        var results = Enumerable.Range(0, 300)
            .Select(_ => new BreathSimulator(200, 0.3).Simulate("vo2", time => clean[(int)time], 0, 1099, random))
            .Select(breaths => Mng(Planned, power, breaths))
            .ToLookup(
                result => result.Quality.Notices.FirstOrDefault(notice => notice.Code.Contains("TAU_"))?.Code,
                result => result.EquivalentTau);

        var byPhase = results["TAU_LIMITED_BY_PHASE"].ToList();
        Assert.InRange(byPhase.Count, 50, 300);
        Assert.InRange(byPhase.Count(one => one.Low <= tau && tau <= one.High), 0.92 * byPhase.Count, 300);
        Assert.All(results["TAU_UNBOUNDED"], one => Assert.True(one is { HasLow: true, HasHigh: false }));
    }
}
