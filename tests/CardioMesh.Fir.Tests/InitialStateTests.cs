using CardioMesh.Core.Protocols;

namespace CardioMesh.Fir.Tests;

public class InitialStateTests
{
    private static readonly FirstOrder Subject = new(Gain: 10, Tau: 30, Delay: 10);

    private static readonly Series Power = new(
        "power",
        "W",
        Interpolation.Grid(0, 1, 1100),
        [.. Interpolation.Grid(0, 1, 1100).Select(time => 25 + 100.0 * Pseudorandom.Prbs.LevelAt(time))]);

    [Fact]
    public void A_record_that_starts_from_rest_gives_the_true_gain_and_response_time()
    {
        var fit = Fit(Breaths(wattsBefore: -25), new());

        Assert.All([fit.Gain, fit.FirstOrder.GainEstimate], gain => Assert.Equal(10, gain.Value, tolerance: 0.6));
        AssertHolds(40, fit.MeanResponseTime);
        AssertHolds(40, fit.FirstOrder.MeanResponseTime);
        Assert.Equal(600 + 10 * 125, fit.RestingOutput, tolerance: 50);
        Assert.Equal(Verdict.Good, fit.Quality.Verdict);
        Assert.Contains("INITIAL_TRANSIENT", Codes(fit));
    }

    [Fact]
    public void Taking_such_a_record_as_steady_is_warned_of() => Assert.Contains(
        "NOT_STEADY_AT_START", Codes(Fit(Breaths(wattsBefore: -25), new() { InitialState = "steady" })));

    [Fact]
    public void Most_steady_starts_give_the_same_response_under_either_assumption()
    {
        var same = Enumerable.Range(1, 20).Select(seed => Breaths(wattsBefore: 125, seed)).Count(
            breaths => Fit(breaths, new() { InitialState = "steady" }).Impulse.Equals(Fit(breaths, new()).Impulse));

        // Tests at 5% on each of four nested terms find a false transient about one time in ten.
        Assert.InRange(same, 15, 20);
    }

    [Fact]
    public void Least_squares_with_the_transient_is_the_dense_regression_on_all_columns()
    {
        const int order = 30;
        var input = Noisy(new double[400], 1, seed: 3);
        var output = Noisy(new FirstOrder(2, 4, 2).Simulate(input, 1, inputBefore: -40), 0.05, seed: 4);

        var fit = Identify(Signals(input, output), new() { Estimator = "ls", Order = order });

        var design = ((double[])[4, 2, 8, 1])[..fit.Diagnostics.InitialTerms].Append(double.PositiveInfinity).Aggregate(
            Phi(input, order),
            (columns, tau) => columns.Append(VectorOf(input.Select((_, t) => Math.Exp(-t / tau))).ToColumnMatrix()));
        Assert.InRange(fit.Diagnostics.InitialTerms, 1, 4);
        AssertClose(design.QR().Solve(VectorOf(output)).SubVector(0, order), fit.Impulse, 1e-6);
    }

    [Fact]
    public void Coughs_do_not_move_the_first_order_fit()
    {
        var breaths = Breaths(wattsBefore: 125);
        double[] coughing = [.. breaths.Values.Select((value, i) => i % 200 is >= 90 and < 100 ? value + 3000 : value)];

        var fit = Fit(breaths with { Values = coughing }, new()).FirstOrder;

        Assert.Equal(10, fit.GainEstimate.Value, tolerance: 0.5);
        Assert.Equal(40, fit.MeanResponseTime.Value, tolerance: 3);
    }

    [Fact]
    public void A_gain_that_no_cyclist_has_is_warned_of()
    {
        var breaths = Breaths(wattsBefore: 125);

        var fit = Fit(breaths with { Values = [.. breaths.Values.Select(value => 2 * value)] }, new() { Mass = 70 });

        Assert.Contains("IMPLAUSIBLE_GAIN", Codes(fit));
    }

    [Fact]
    public void Without_an_input_the_first_usual_channel_that_varies_is_taken_and_named()
    {
        var signals = Signals(Regular("power", new double[1200]), Regular("speed", Speed()), Fits.Breaths(noise: 5));

        var fit = Local.Fir.IdentifyFir(new() { Signals = signals }, cancellationToken: Cancellation);

        Assert.Equal("speed", fit.Options.Input);
        Assert.Contains("INPUT_CHOSEN", Codes(fit));
    }

    private static IEnumerable<string> Codes(IdentifyFirResponse fit) => fit.Quality.Notices.Select(one => one.Code);

    private static IdentifyFirResponse Fit(Series breaths, FirOptions options) =>
        Identify(Signals(Power, breaths), new(options) { Input = "power" });

    private static Series Breaths(double wattsBefore, int seed = 1)
    {
        var clean = Subject.Simulate(Power.Values, 1, wattsBefore);
        return new BreathSimulator(NoiseSd: 80, Correlation: 0.3).Simulate(
            "vo2", time => 600 + Resampler.Linear.At(Power.Times, clean, [time])[0], 0, 1099, new Random(seed));
    }
}
