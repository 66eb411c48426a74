using CardioMesh.Tilt.Models;
using CardioMesh.Tilt.Search;
using CsCheck;
using MathNet.Numerics.LinearRegression;

namespace CardioMesh.Tilt.Tests;

public class SearchTests
{
    [Theory, InlineData(0, 0), InlineData(40, 0.500), InlineData(60, 0.888), InlineData(71, 0.971)]
    public void The_sigmoid_has_the_published_values(double degrees, double expected) =>
        Assert.Equal(expected, TableInputs.Sigmoid(degrees), tolerance: 5e-4);

    [Theory, InlineData(0, 10), InlineData(0.5, 15), InlineData(1, 20)]
    public void The_fes_current_runs_from_the_least_to_four_fifths_of_the_greatest(double level, double milliamps) =>
        Assert.Equal(milliamps, TableInputs.FesCurrent(level, least: 10, greatest: 25), tolerance: 1e-12);

    [Theory, InlineData(2, 510), InlineData(1, 204)]
    public void The_published_grid_has_the_papers_size(int maxPoles, int count) =>
        Assert.Equal(count, Shape.Published(maxPoles).Distinct().Count());

    /// <summary>MathWorks' figures for ARX [5 10 2]. Its rows begin where every lag exists.</summary>
    [Fact]
    public void Arx_on_the_dryer_gives_the_published_errors()
    {
        var rows = Numbers("dryer/dryer.csv");
        var (u, y) = (Centred(1), Centred(2));

        // The means of all 1,000 samples are removed, not those of the 300 that are fitted, so the sums must see both
        // 0.
        double[] Mirrored(double[] values) => [.. values[..300], .. values[..300].Select(value => -value)];
        var training = new Rows(First: 11, End: 600, HeldFrom: 300, HeldTo: 311);
        var model = Arx.Fit(new LaggedSums(Mirrored(u), Mirrored(y)), new Shape(Structure.Arx, 5, 10, 2), training);

        double[] squares =
            [.. model.Simulate([0, .. u]).Skip(1).Zip(y, (simulated, measured) => Math.Pow(simulated - measured, 2))];
        Assert.Equal(0.1122, Math.Sqrt(squares[..300].Average()), precision: 4);
        Assert.Equal(0.0749, Math.Sqrt(squares[300..600].Average()), precision: 4);

        double[] Centred(int column) => [.. rows.Select(row => row[column] - rows.Average(each => each[column]))];
    }

    [Fact]
    public void The_shared_sums_give_plain_least_squares_for_any_shape_and_fold()
    {
        var random = new Random(1);
        double[] u = [.. Enumerable.Range(0, 300).Select(_ => random.NextDouble())];
        double[] y = [.. Enumerable.Range(0, 300).Select(_ => 70 + random.NextDouble())];
        var sums = new LaggedSums(u, y);

        Gen.Select(Gen.Int[1, 2], Gen.Int[1, 3], Gen.Int[0, 99], Gen.Int[0, 9]).Array[60].Sample(
            cases => Assert.All(cases, each => Check(each.Item1, each.Item2, each.Item3, each.Item4)),
            seed: "0000000000a1", iter: 1);

        void Check(int na, int nb, int delay, int fold)
        {
            var rows = Rows.Folds(delay, 300)[fold];
            var used = Enumerable.Range(delay, 300 - delay).Where(k => k < rows.HeldFrom || k >= rows.HeldTo).ToList();
            double[][] design =
                [.. used.Select(k => (double[])[.. Past(y, k - 1, na).Select(v => -v), .. Past(u, k - delay, nb)])];
            var expected = MultipleRegression.QR(design, [.. used.Select(k => y[k])], intercept: true);

            var model = Arx.Fit(sums, new Shape(Structure.Oarx, na, nb, delay), rows);

            Assert.Equal(expected, [model.Offset * (1 + model.A.Sum()), .. model.A, .. model.B], (a, b) =>
                Math.Abs(a - b) < 1e-7);
        }

        static IEnumerable<double> Past(double[] values, int newest, int count) =>
            Enumerable.Range(0, count).Select(lag => values[Math.Max(newest - lag, 0)]);
    }

    [Fact]
    public void Every_lane_of_output_error_recovers_poles_that_noise_hides_from_arx()
    {
        var (truth, random) = (new TransferFunction([-1.8, 0.85], [0.6, 0.4], Delay: 6, Offset: 60), new Random(1));
        double[] u = [.. Enumerable.Range(0, 2000).Select(k => (double)(k / 100 % 2))];
        double[] y = [.. truth.Simulate(u).Select(value => value + 4 * (random.NextDouble() - 0.5))];
        var (sums, shape) = (new LaggedSums(u, y), new Shape(Structure.Oe, 2, 2, 6));

        var models = OutputErrorFit.Fit(u, y, sums, shape, Rows.Folds(6, 2000));

        Assert.All(models, model => Assert.Equal(truth.A, model.A, (a, b) => Math.Abs(a - b) < 0.005));
        Assert.NotEqual(-1.8, Arx.Fit(sums, shape, Rows.All(6, 2000)).A[0], tolerance: 0.3);
    }

    [Fact]
    public void A_step_response_has_the_textbook_settling_time_and_overshoot()
    {
        Assert.Equal(
            20 * Math.Log(50), StepResponse.Of(new Denominator(20, null).Filter(), 180).SettlingSeconds,
            tolerance: 0.31);
        Assert.Equal(
            Math.Exp(-Math.PI / Math.Sqrt(3)), StepResponse.Of(new Denominator(20, 0.5).Filter(), 180).Overshoot,
            precision: 3);
    }

    [Theory]
    [InlineData(0.04, -0.9405, 1, 0, "alternating-pole")]
    [InlineData(-1.945, 0.98, 1, 0, "oscillating")]
    [InlineData(-1.85, 0.855, -1, 1.05, "inverse-response")]
    [InlineData(-1.85, 0.855, 1, -0.95, "cancelling-zero")]
    [InlineData(-1.85, 0.855, 1, 0, "")]
    public void Implausible_dynamics_are_named(double a1, double a2, double b0, double b1, string flag)
    {
        var model = new TransferFunction([a1, a2], [b0, b1], Delay: 0, Offset: 0);

        Assert.Equal(flag, string.Concat(Plausibility.Faults(model, StepResponse.Of(model, 180))));
    }
}
