using CardioMesh.Formats;
using CardioMesh.Kinetics.Ramps;

namespace CardioMesh.Kinetics.Tests;

public class RampTests
{
    private static readonly SimulatedRamp Usual = new(Peak: 3500, Threshold: 1900, Compensation: 2900);

    [Theory, InlineData("30s", 3), InlineData("15s", 4), InlineData("15b", 5)]
    public void Every_peak_is_the_one_that_nolte_and_others_published(string average, int column)
    {
        var published =
            File.ReadLines(RealData.PathOf("ramps/subjects.csv")).Skip(1).Select(line => line.Split(',')).ToList();

        Assert.Equal(24, published.Count);
        Assert.All(published, row => Assert.Equal(
            double.Parse(row[column], null),
            Analyze(RealRamp(row[0]), new() { Average = average, Mass = double.Parse(row[1], null) })
                .PeakVo2PerKg.Value,
            tolerance: 0.01));
    }

    [Fact]
    public void Under_real_residuals_the_intervals_cover_the_known_values()
    {
        var noises = Enumerable.Range(1, 24).Select(number => ResidualsOf(RealRamp($"r{number:00}"))).ToList();
        var random = new Random(1);
        var trials = Enumerable.Range(0, 480).Select(trial =>
        {
            // Evenly spread over a wider range than the prior favours.
            var (peak, share) = (Between(2500, 4800), Between(0.45, 0.75));
            var ramp = new SimulatedRamp(peak, share * peak, Between(Math.Max(0.72, share + 0.1), 0.93) * peak)
            {
                Length = Between(480, 900),
                VSlope = (Between(0.88, 1), Between(1.25, 1.6)),
                Hyperventilation = Between(1.4, 2),
            };
            return (Ramp: ramp, Found: Analyze(Under(noises[trial % 24], ramp), new() { Effort = "maximal" }));
        }).ToList();

        var threshold = trials.Average(trial => Covers(trial.Found.GasExchangeThreshold, trial.Ramp.Threshold));
        var compensation =
            trials.Average(trial => Covers(trial.Found.RespiratoryCompensation, trial.Ramp.Compensation));
        var peaks = trials.Average(trial => Covers(trial.Found.PeakVo2, trial.Ramp.Vo2(trial.Ramp.End - 15)));
        var error = trials.Average(trial => Math.Abs(trial.Found.GasExchangeThreshold.Value - trial.Ramp.Threshold));
        var ofPrior = trials.Average(trial => Math.Abs(0.6 * trial.Found.PeakVo2.Value - trial.Ramp.Threshold));
        TestContext.Current.TestOutputHelper.WriteLine(
            $"Covered {threshold:P1}, {compensation:P1}, {peaks:P1}; error {error:0} against {ofPrior:0} mL/min");
        Assert.All([threshold, compensation, peaks], share => Assert.InRange(share, 0.9, 1));
        Assert.InRange(error, 0, 0.7 * ofPrior);

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    [Fact]
    public void Clear_bends_overrule_the_prior()
    {
        var patient = new SimulatedRamp(Peak: 2500, Threshold: 1050, Compensation: 1750);

        var found = Analyze(Noiseless(patient));

        Assert.Equal(1050, found.GasExchangeThreshold.Value, tolerance: 30);
        Assert.Equal(1750, found.RespiratoryCompensation.Value, tolerance: 30);
        Assert.InRange(found.ThresholdReading.PriorShare, 0, 5);
    }

    [Fact]
    public void A_threshold_is_unconfirmed_until_set_and_confirming_it_changes_no_number()
    {
        var signals = Usual.Breaths(new Random(1));
        var proposed = Analyze(signals);

        var confirmed = Analyze(signals, new() { ThresholdAt = proposed.ThresholdReading.Time });

        Assert.Contains("THRESHOLD_UNCONFIRMED", CodesOf(proposed));
        Assert.Equal((Verdict.Check, Verdict.Good), (proposed.Quality.Verdict, confirmed.Quality.Verdict));
        Assert.Equal((false, true), (proposed.ThresholdReading.Confirmed, confirmed.ThresholdReading.Confirmed));
        Assert.Equal(
            (proposed.GasExchangeThreshold, proposed.WorkRates), (confirmed.GasExchangeThreshold, confirmed.WorkRates));
    }

    [Fact]
    public void Work_rates_are_those_whose_steady_vo2_is_the_share_asked_for()
    {
        var found = Analyze(Noiseless(Usual), new() { ThresholdAt = 500, HeavyShare = 40 });

        double WattsFor(double vo2) => SimulatedRamp.WarmUpWatts + (vo2 - SimulatedRamp.WarmUpVo2) / SimulatedRamp.Gain;
        var (vo2, rates) = (Usual.Vo2(500), found.WorkRates);
        Assert.Equal(vo2, found.GasExchangeThreshold.Value, tolerance: 2);
        Assert.Equal(Usual.Power(460), rates.Threshold.Value, tolerance: 0.5);
        Assert.Equal(WattsFor(0.8 * vo2), rates.ModerateStep.Value, tolerance: 0.5);
        Assert.Equal(WattsFor(0.9 * vo2), rates.ModerateSequence.Value, tolerance: 0.5);
        Assert.Equal(double.Lerp(Usual.Power(460), Usual.Power(Usual.End), 0.4), rates.HeavyStep.Value, tolerance: 1);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_test_that_stopped_early_is_named_and_takes_no_prior(int seed)
    {
        var found = Analyze((Usual with { VSlope = (0.85, 1.5) }).Breaths(new Random(seed)), new() { End = 570 });

        Assert.Contains("STOPPED_EARLY", CodesOf(found));
        Assert.Equal(0, found.ThresholdReading.PriorShare);

        // The prior would have put it near 1,400.
        Assert.Equal(Usual.Threshold, found.GasExchangeThreshold.Value, tolerance: 200);
        Assert.Null(found.RespiratoryCompensation);
        Assert.Null(found.WorkRates.HeavyStep);
    }

    [Fact]
    public void A_test_that_stopped_under_the_threshold_gets_none()
    {
        var found = Analyze(Usual.Breaths(new Random(1)), new() { End = 440 });

        Assert.Null(found.GasExchangeThreshold);
        Assert.Equal(["NO_THRESHOLD", "STOPPED_EARLY"], CodesOf(found).Order());
    }

    [Fact]
    public void Vo2_that_levels_off_while_power_rises_is_a_plateau()
    {
        var signals = Noiseless(Usual);
        var without = Analyze(signals);
        var vo2 = signals.Channels[0].Values;
        Enumerable.Range(0, vo2.Count).ToList().ForEach(i => vo2[i] = Math.Min(vo2[i], 3150));

        var levelled = Analyze(signals);

        Assert.Equal((false, true), (without.Plateau, levelled.Plateau));
        Assert.Equal(Usual.Power(Usual.End), levelled.Peaks.Power, tolerance: 1.5);
    }

    [Fact]
    public void Earlier_bouts_and_recovery_are_no_part_of_the_climb()
    {
        // Its speed climbs from about 930 s and drops at about 1,530 s, after two runs to warm up.
        var found =
            Analyze(SignalFile.Read(Directory.GetFiles(RealData.PathOf("carts"), "breeze*").Single(), new()).Signals);

        Assert.InRange(found.ClimbStart, 800, 1000);
        Assert.Equal(1530, found.ClimbEnd, tolerance: 10);
    }

    [Fact]
    public void A_step_has_a_peak_and_no_thresholds()
    {
        var vo2 = new BreathSimulator(50)
            .Simulate("vo2", time => 800 + new FirstOrder(1500, 25).StepAt(time - 180), 0, 600, new Random(1));

        var found = Analyze(new() { Channels = { vo2.ToSignal() } });

        Assert.Equal(2300, found.PeakVo2.Value, tolerance: 60);
        Assert.Contains("NOT_INCREMENTAL", CodesOf(found));
    }

    [Fact]
    public void Of_three_cyclists_visits_only_the_ramps_get_thresholds() => Assert.All(
        Directory.GetFiles(RealData.PathOf("cyclists"), "*-cart.csv", SearchOption.AllDirectories),
        file => Assert.Equal(
            file.EndsWith("visit-1-cart.csv", StringComparison.Ordinal),
            Analyze(SignalFile.Read(file, new()).Signals).GasExchangeThreshold is not null));

    [Fact]
    public void A_cough_in_the_peak_is_named()
    {
        var signals = Usual.Breaths(new Random(1));
        signals.Channels[0].Values[^5] += 3000;

        Assert.Contains("ERRANT_BREATH_IN_PEAK", CodesOf(Analyze(signals)));
    }

    [Theory]
    [InlineData("""{"average": "30"}""", "BAD_OPTION"), InlineData("""{"average": "0b"}""", "BAD_OPTION")]
    [InlineData("""{"thresholdAt": 5000}""", "OUTSIDE_CLIMB"), InlineData("""{"start": 770}""", "TOO_SHORT")]
    [InlineData(
        """{"work": "speed"}""", "CHANNEL_MISSING"), InlineData("""{"end": 100, "average": "200s"}""", "NO_PEAK")]
    public void What_cannot_be_answered_is_refused_by_its_cause(string options, string reason) => Assert.Equal(
        reason,
        Assert.Throws<RefusalException>(() => Analyze(Noiseless(Usual), RampOptions.Parser.ParseJson(options))).Reason);

    [Fact]
    public void Any_data_give_finite_numbers_or_a_refusal()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var signals = Usual.Breaths(random);
            foreach (var signal in signals.Channels)
            {
                var (kind, from, count) = (random.Next(8), random.Next(signal.Values.Count), random.Next(400));
                var kept =
                    signal.Times.Zip(signal.Values).Where((_, i) => kind != 0 || i < from || i > from + count).ToList();
                signal.Times.Clear();
                signal.Values.Clear();
                signal.Times.Add(kept.Select(sample => kind == 1 ? 30 * Math.Floor(sample.First / 30) : sample.First));
                signal.Values.Add(kept.Select((sample, i) => kind switch
                {
                    2 => 7,
                    3 => -sample.Second,
                    4 => 1e6 * random.NextDouble(),
                    5 when i > from => 0,
                    _ => sample.Second,
                }));
            }

            var answer = "";
            var fault = Record.Exception(() => answer = $"{Analyze(signals)}");
            Assert.True(fault is null or RefusalException, $"Trial {trial}: {fault}");
            Assert.DoesNotMatch("NaN|Infinity", answer);
        }
    }

    private static AnalyzeRampResponse Analyze(SignalSet signals, RampOptions options = null) =>
        Local.Ramp.AnalyzeRamp(
            new() { Signals = signals, Options = options }, cancellationToken: TestContext.Current.CancellationToken);

    private static IEnumerable<string> CodesOf(AnalyzeRampResponse response) =>
        response.Quality.Notices.Select(notice => notice.Code);

    private static double Covers(Estimate estimate, double truth) => estimate.Low <= truth && truth <= estimate.High
        ? 1
        : 0;

    private static SignalSet RealRamp(string id) =>
        SignalFile.Read(Directory.GetFiles(RealData.PathOf("ramps"), $"{id}*").Single(), new()).Signals;

    private static SignalSet Noiseless(SimulatedRamp ramp)
    {
        var none = new double[(int)ramp.End + 1];
        return ramp.Breaths(Interpolation.Grid(0, 1, none.Length), none, none, none);
    }

    /// <summary>Each breath after the warm-up: its length, and its VO2, VCO2 and VE as shares off a cubic.</summary>
    private static List<double[]> ResidualsOf(SignalSet real)
    {
        var end = real.Require("vo2", Limits.Default).Times[^1] - 30;
        var gases =
            Array.ConvertAll(["vo2", "vco2", "ve"], name => real.Require(name, Limits.Default).Between(200, end));
        var trends = Array.ConvertAll(gases, gas => MathNet.Numerics.Fit.PolynomialFunc(gas.Times, gas.Values, 3));
        var times = gases[0].Times;
        return
        [
            .. times.Zip(times.Skip(1), (before, time) => (double[])
                [time - before, .. gases.Zip(trends, (gas, trend) => gas.At([time])[0] / trend(time) - 1)]),
        ];
    }

    private static SignalSet Under(List<double[]> residuals, SimulatedRamp ramp)
    {
        var (breaths, time) = (new List<double[]>(), 0.0);
        for (var i = (int)ramp.Peak; (time += residuals[i % residuals.Count][0]) <= ramp.End; i++)
        {
            breaths.Add([time, .. residuals[i % residuals.Count][1..]]);
        }

        double[] Column(int index) => [.. breaths.Select(breath => breath[index])];
        return ramp.Breaths(Column(0), Column(1), Column(2), Column(3));
    }
}
