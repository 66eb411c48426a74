using CardioMesh.Core.Signals;
using CsCheck;

namespace CardioMesh.Core.Tests.Signals;

public class ResamplerTests
{
    private const double Missing = double.NaN;

    // Times in quarters of a second are exact, so samples often share a time and often fall on the grid.
    private static readonly Gen<Series> AnySeries =
        Gen.Select(Gen.Frequency((9, Gen.Int[0, 3]), (1, Gen.Int[4, 60])), Gen.Int[-100, 100]).Array[1, 80]
            .Select(samples => Of(
                [.. samples.Select((_, index) => samples.Take(index + 1).Sum(sample => sample.Item1) / 4.0)],
                [.. samples.Select(sample => (double)sample.Item2)]));

    private static readonly Gen<TimeGrid> AnyGrid = Gen.Select(
        Gen.Int[-20, 40], Gen.Int[1, 16], Gen.Int[1, 60], (start, step, count) =>
            new TimeGrid(start / 4.0, step / 4.0, count));

    [Theory]
    [InlineData(false, false, new[] { Missing, 10, 15, 40, 30, 20, Missing, 60, 70, Missing })]
    [InlineData(true, false, new[] { Missing, 10, 10, 40, 40, 20, Missing, 60, 70, Missing })]
    [InlineData(false, true, new[] { Missing, Missing, 15, 20, 30, 20, Missing, Missing, 70, Missing })]
    public void A_step_longer_than_the_limit_is_missing_and_one_as_long_is_not(
        bool holds, bool leftContinuous, double[] expected)
    {
        var resampler = new Resampler { Holds = holds, LeftContinuous = leftContinuous, Gaps = new(LongestStep: 2) };

        var values = resampler.Resample(Of([0, 2, 2, 4, 6.5, 7.5], [10, 20, 40, 20, 60, 70]), new(-1, 1, 7));

        Assert.Equal(expected[..7], values);
        Assert.Equal(expected[7..], resampler.At([4, 6.5, 7.5], [20, 60, 70], [6.5, 7.5, 8]));
    }

    [Fact]
    public void A_straight_line_is_kept_and_its_mean_over_a_step_is_its_value_in_the_middle() => ForAll((any, grid) =>
    {
        var line = any with { Values = [.. any.Times.Select(time => 3 * time - 7)] };
        var inside = Enumerable.Range(0, grid.Count)
            .Where(i => grid.TimeAt(i - 1) >= line.Times[0] && grid.TimeAt(i + 1) <= line.Times[^1]);
        (Aperture, double)[] leads = [(Aperture.Instant, 0), (Aperture.CentredStep, 0), (Aperture.FollowingStep, 0.5)];

        foreach (var (aperture, lead) in leads)
        {
            var values = new Resampler { Aperture = aperture }.Resample(line, grid);
            Assert.All(inside, i => Assert.Equal(3 * (grid.TimeAt(i) + lead * grid.Step) - 7, values[i], 1e-9));
        }
    });

    [Fact]
    public void A_hold_gives_the_last_sample_so_far_or_the_level_before() => ForAll((series, grid) =>
        Assert.Equal(
            grid.Times().Select(time => LastBy(series, time) ?? 500),
            (Resampler.ZeroOrderHold with { Before = 500 }).Resample(series, grid)));

    [Fact]
    public void The_step_mean_of_a_held_series_is_the_mean_of_its_quarter_seconds() => ForAll((series, grid) =>
        Assert.Equal(
            grid.Times().Select(time =>
                Enumerable.Range(0, (int)(4 * grid.Step)).Average(k => LastBy(series, time + k / 4.0) ?? 500)),
            new Resampler { Holds = true, Aperture = Aperture.FollowingStep, Before = 500 }.Resample(series, grid),
            (expected, actual) => Math.Abs(expected - actual) < 1e-9));

    [Fact]
    public void Five_or_more_samples_in_a_step_are_averaged_and_fewer_are_interpolated() => ForAll((series, grid) =>
        Assert.Equal(
            from time in grid.Times()
            let near = series.Values.Where((_, i) =>
                series.Times[i] > time - grid.Step / 2 && series.Times[i] <= time + grid.Step / 2)
            select near.Count() >= 5 ? near.Average() : series.At([time])[0],
            Resampler.AntiAliased.Resample(series, grid),
            (expected, actual) => Math.Abs(expected - actual) < 1e-9));

    [Fact]
    public void A_gap_rule_blanks_just_the_points_that_lack_close_samples_on_both_sides() => ForAll((series, grid) =>
    {
        foreach (var bridging in Enum.GetValues<Aperture>().Select(aperture => new Resampler { Aperture = aperture }))
        {
            Assert.Equal(
                grid.Times().Zip(bridging.Resample(series, grid), (time, value) => Span(time) <= 2 ? value : Missing),
                (bridging with { Gaps = new(LongestStep: 2) }).Resample(series, grid));
        }

        double Span(double time) =>
            series.Times.FirstOrDefault(later => later >= time, double.PositiveInfinity)
            - series.Times.LastOrDefault(earlier => earlier <= time, double.NegativeInfinity);
    });

    [Fact]
    public void The_gaps_found_between_two_times_are_the_long_steps_that_overlap_them() => ForAll((series, grid) =>
        Assert.Equal(
            series.Times.Zip(series.Times.Skip(1)).Select((pair, index) => new Gap(index, pair.First, pair.Second))
                .Where(gap => gap.To - gap.From > 2 && gap.To > grid.Start && gap.From < grid.TimeAt(grid.Count)),
            new GapRule(LongestStep: 2).Find(series.Times, grid.Start, grid.TimeAt(grid.Count))));

    private static void ForAll(Action<Series, TimeGrid> check) =>
        Gen.Select(AnySeries, AnyGrid).Array[500].Sample(
            cases => Assert.All(cases, each => check(each.Item1, each.Item2)), seed: "0000000000a1", iter: 1);

    private static double? LastBy(Series series, double time) =>
        Array.FindLastIndex(series.Times, each => each <= time) is var last and >= 0 ? series.Values[last] : null;

    private static Series Of(double[] times, double[] values) => new("x", "", times, values);
}
