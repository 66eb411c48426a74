using CardioMesh.Prediction.Features;

namespace CardioMesh.Prediction.Tests;

public class FeatureTests
{
    private static readonly Signal HrStep = Simulated.Each(
        "hr", Enumerable.Range(0, 900).Select(t => t < 300 ? 60.0 : 100));

    [Fact]
    public void A_row_holds_the_mean_since_the_row_before_or_else_the_last_value_until_a_gap()
    {
        var hr = new Signal { Name = "hr", Times = { 0.2, 1.0, 1.5, 9 }, Values = { 60, 70, 80, 90 } };

        var (table, _) = Run(new() { Rate = 1, MaxGap = 2 }, ["hr"], hr);

        Assert.Equal([1, 2, 3, 4, 9], table.Rows);
        Assert.Equal([65, 80, 80, 80, 90], table.Columns[0]);
    }

    [Fact]
    public void The_bank_holds_each_term_and_its_first_order_lag()
    {
        var acc = Simulated.Each("acc", Enumerable.Repeat(0.25, 900));

        var (_, rows) = Run(
            new() { Rate = 1, MaxGap = 30, TimeConstants = { 40 }, Products = true },
            ["hr", "mass", "acc"],
            HrStep,
            acc);

        // 40 samples after the step, 1 / e of it remains.
        var lagged = (double from, double to) => to - (to - from) / Math.E;
        double[] expected =
        [
            100, lagged(60, 100), 0.25, 0.25, 10, lagged(Math.Sqrt(60), 10), 0.5, 0.5, 5, lagged(Math.Sqrt(15), 5), 70,
        ];
        Assert.Equal(expected, rows[339], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    // SciPy: lfilter and filtfilt with butter(2, 0.01, fs=1).
    [Theory]
    [InlineData(false, new[] { 310, 330, 400 }, new[] { 66.311534, 87.716826, 100.557962 })]
    [InlineData(true, new[] { 280, 310, 330 }, new[] { 65.445570, 88.795460, 98.897832 })]
    public void The_low_pass_is_butterworths(bool zeroPhase, int[] seconds, double[] expected)
    {
        var (_, rows) = Run(new() { Rate = 1, MaxGap = 30, Cutoff = 0.01, ZeroPhase = zeroPhase }, ["hr"], HrStep);

        Assert.Equal(expected, seconds.Select(second => rows[second][0]), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Time_in_exercise_and_recovery_count_from_the_start_of_a_belts_ramp()
    {
        var speed = Simulated.Each(
            "speed", Enumerable.Range(0, 400).Select(t => t < 300 ? Math.Clamp(t - 99, 0, 5) : 2.0));

        var (_, rows) = Run(new() { Rate = 1, MaxGap = 30 }, ["exercise_time", "recovery_time", "speed"], speed);

        Assert.Equal([[0, 0, 0], [50, 0, 5], [0, 20, 2]], new[] { rows[50], rows[150], rows[320] });
    }

    private static (Table Table, List<double[]> Rows) Run(Vo2Filter filter, string[] names, params Signal[] channels)
    {
        var set = new FeatureSet(
            [.. names.Select(name => new Vo2Feature { Name = name, Unit = FeatureNames.UnitOf(name) })], filter);
        var state = CarryOver.Fresh();
        var sampler = new Sampler(filter, state, Limits.Default);
        set.Feed(sampler, new() { Channels = { channels } }, []);
        var table = set.Derive(sampler.Take(set.Channels, last: true), new Person(null, mass: 70), state);
        return (table, [.. Design.Of(set).Rows(table, state).Select(row => row.ToArray())]);
    }
}
