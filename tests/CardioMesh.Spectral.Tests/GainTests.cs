namespace CardioMesh.Spectral.Tests;

public class GainTests
{
    /// <summary>Seconds of warm-up after which the response repeats exactly.</summary>
    private const int Settled = 900;

    private static readonly Series Power = Prbs.ToSeries("power");

    /// <summary>Table 4 of Beltrame's thesis.</summary>
    [Theory]
    [InlineData(700, 15, 7.9, 86), InlineData(800, 45, 5.2, 58), InlineData(750, 25, 7.0, 74)]
    [InlineData(900, 21, 9.0, 79), InlineData(750, 39, 5.4, 61), InlineData(600, 52, 3.5, 54)]
    [InlineData(800, 42, 5.5, 59), InlineData(600, 35, 4.6, 64), InlineData(750, 48, 4.6, 56)]
    [InlineData(650, 19, 6.8, 81)]
    public void First_order_responses_give_both_published_rows(double amplitude, double tau, double gain, double mng)
    {
        var power = new ExerciseProtocol(Pseudorandom.Prbs, warmUp: Settled).ToSeries("power");

        var result = Mng(new() { Period = 450, Starts = { Settled } }, power, Response(power, tau, amplitude / 75));

        Assert.Equal((gain, mng), (Math.Round(result.MeanGain.Value, 1), Math.Round(result.Mng.Value)));
        Assert.Equal(tau, result.EquivalentTau.Value, tolerance: 0.1);
    }

    [Fact]
    public void Each_harmonic_has_the_gain_and_the_unwrapped_phase_of_the_system()
    {
        var result = Mng(new(Planned) { Harmonics = { 2, 3, 4, 5, 6 } }, Power, Response(Power, 20, delay: 35));

        Assert.Equal([1, 2, 3, 4, 5, 6], result.Harmonics.Select(harmonic => harmonic.Number));
        Assert.All(result.Harmonics, harmonic =>
        {
            // An input that is held for its second acts half a second late.
            var omega = Math.Tau * harmonic.Number / 450;
            Assert.Equal(10 / double.Hypot(1, omega * 20), harmonic.Gain, tolerance: 0.005);
            Assert.Equal(
                -double.RadiansToDegrees(Math.Atan(omega * 20) + omega * 35.5), harmonic.Phase, tolerance: 0.1);
        });
        Assert.Equal("mL/min/W", result.MeanGain.Unit);
    }

    /// <summary>
    /// From NumPy: <c>interp</c> of the amplitudes of tests/baselines/spectral.py, for a tau of 30 s.
    /// </summary>
    [Theory]
    [InlineData(false, "common", 13, 78.174), InlineData(true, "common", 13, 78.838)]
    [InlineData(false, "daily", 34, 76.622), InlineData(true, "daily", 34, 77.257)]
    public void Interpolated_bands_agree_with_numpy(bool ternary, string band, int points, double expected)
    {
        var power = new ExerciseProtocol(ternary ? Pseudorandom.Prts : Pseudorandom.Prbs, warmUp: Settled)
            .ToSeries("power");

        var result = Mng(new() { Band = band, Starts = { Settled } }, power, Response(power, 30));

        Assert.Equal(points, result.Band.Count);
        Assert.Equal(expected, result.Mng.Value, tolerance: 0.01);
        Assert.Equal(30, result.EquivalentTau.Value, tolerance: 0.05);
    }

    [Fact]
    public void Even_harmonics_of_a_lopsided_prts_are_still_left_out()
    {
        var power = new ExerciseProtocol(Pseudorandom.Prts, [100, 160, 70]).ToSeries("power");

        var result = Mng(new(), power, Response(power, 30));

        Assert.Equal([3, 5, 7], result.Options.Harmonics);
        Assert.Equal(FirstOrderMng(30, 780, 3, 5, 7), result.Mng.Value, tolerance: 0.01);
    }

    [Fact]
    public void Blood_flow_and_arteriovenous_difference_are_ratios_of_amplitudes()
    {
        var (hhb, flow) = (Response(Power, 10, 0.1, name: "hhb"), Response(Power, 30, 0.05, name: "cardiac_output"));

        var result = Mng(Planned, Power, Response(Power, 30), hhb, flow);

        Assert.All(result.ArteriovenousDifference.Ratios, ratio => Assert.Equal(200, ratio, tolerance: 1e-6));
        Assert.All(result.Harmonics.Zip(result.CapillaryBloodFlow.Ratios), pair =>
        {
            var omega = Math.Tau * pair.First.Frequency;
            Assert.Equal(100 * double.Hypot(1, omega * 10) / double.Hypot(1, omega * 30), pair.Second, tolerance: 0.05);
        });
    }

    [Fact]
    public void A_broken_side_channel_costs_only_a_warning()
    {
        var result = Mng(
            Planned, Power, Response(Power, 30), Response(Power, 10, name: "hhb").Where(time => time < 500));

        Assert.Null(result.CapillaryBloodFlow);
        Assert.Contains(result.Warnings, warning => warning.Contains("'hhb'"));
    }

    [Fact]
    public void The_fitted_twin_counts_the_delay_into_its_time_constant()
    {
        var twin = Mng(new(Planned) { Twin = true }, Power, Response(Power, 22, delay: 12)).Twin;

        Assert.Equal(750, twin.Parameters.Baseline, tolerance: 1);
        Assert.Equal(750, twin.Parameters.Amplitude, tolerance: 1);
        Assert.Equal(34.5, twin.Parameters.MeanResponseTime, tolerance: 0.1);
    }

    [Fact]
    public void The_twin_of_a_first_order_subject_is_that_subject()
    {
        var source = new TwinParameters { Baseline = 750, Amplitude = 750, MeanResponseTime = 25 };

        var result = Mng(new(Planned) { TwinSource = source }, Power, Response(Power, 25));

        Assert.All(
            result.Twin.Output.Zip(result.MeanPeriod.Output), pair => Assert.Equal(pair.Second, pair.First, 0.1));
        Assert.Equal(74, result.Twin.Mng, tolerance: 0.5);
    }

    [Fact]
    public void Speed_comes_from_the_cadence_of_raw_axes()
    {
        var walk = new ExerciseProtocol(Pseudorandom.Prts);
        var (times, steps) = (Interpolation.Grid(0, 0.04, 25 * 1080), 0.0);
        double[] vertical =
            [.. times.Select(time => 1 + 0.3 * Math.Sin(Math.Tau * (steps += 0.04 * walk.LevelAt(time) / 60)))];
        Series[] axes = [new("acc_x", "g", times, vertical), Still("acc_y"), Still("acc_z")];
        TimedWalk[] walks = [new() { Cadence = 75, Speed = 3 }, new() { Cadence = 135, Speed = 6 }];

        var result = Mng(
            new() { Input = "speed", SpeedCalibration = { walks } }, [.. axes, Response(walk.ToSeries("cadence"), 30)]);

        Assert.Equal(FirstOrderMng(30, 780, 3, 5, 7), result.Mng.Value, tolerance: 1);
        Assert.Equal(10 * 20 / double.Hypot(1, Math.Tau * 30 / 780), result.Harmonics[0].Gain, tolerance: 2);

        Series Still(string name) => new(name, "g", times, new double[times.Length]);
    }
}
