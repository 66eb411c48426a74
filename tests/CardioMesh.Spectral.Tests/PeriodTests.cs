using CardioMesh.Analyses.Spectral;

namespace CardioMesh.Spectral.Tests;

public class PeriodTests
{
    private static readonly Series Power = Prbs.ToSeries("power");
    private static readonly Series Vo2 = Response(Power, 30);
    private static readonly double Truth = FirstOrderMng(30, 450, 2, 3, 4);

    [Fact]
    public void What_was_found_is_reported_and_gives_the_same_answer_again()
    {
        var found = Mng(new(), Power, Vo2);

        Assert.Equal(("prbs", true, 450), (found.Protocol.Kind, found.Protocol.Standard, found.Protocol.Period));
        Assert.Equal([new ProtocolBout { WarmUpStart = 0, Start = 200, Periods = 2 }], found.Protocol.Bouts);
        Assert.Equal(found.Mng, Mng(found.Options, Power, Vo2).Mng);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void Recovery_after_the_test_is_not_averaged_in()
    {
        var power = EachSecond("power", [.. Power.Values, .. Enumerable.Repeat(25.0, 600)]);

        var result = Mng(Planned, power, Response(power, 30));

        Assert.Equal(2, result.Protocol.PeriodCount);
        Assert.Equal(Truth, result.Mng.Value, tolerance: 0.02);
    }

    [Fact]
    public void Bouts_that_begin_at_different_points_of_the_sequence_do_not_cancel()
    {
        var one = new ExerciseProtocol(Pseudorandom.Prts);
        var mirrored = new ExerciseProtocol(Pseudorandom.Prts, [105, 75, 135]);
        var power = EachSecond(
            "power", [.. one.ToSeries("").Values, .. new double[300], .. mirrored.ToSeries("").Values]);

        var result = Mng(new(), power, Response(power, 30));

        Assert.Equal([300, 1680], result.Options.Starts);
        Assert.Equal(FirstOrderMng(30, 780, 3, 5, 7), result.Mng.Value, tolerance: 0.02);
        Assert.Contains(result.Warnings, warning => warning.Contains("turned by 390 s"));
    }

    [Fact]
    public void A_sum_of_sines_is_found_by_its_repeating()
    {
        int[] numbers = [1, 2, 5];
        var power = EachSecond("power", Enumerable.Range(0, 1500).Select(
            second => 60 + numbers.Sum(number => 15 * Math.Sin(Math.Tau * number * second / 613 + number))));

        var result = Mng(new(), power, Response(power, 30));

        Assert.Equal(("other", 613), (result.Protocol.Kind, result.Protocol.Period));
        Assert.Equal(FirstOrderMng(30, 613, 2, 5), result.Mng.Value, tolerance: 0.02);
    }

    [Fact]
    public void An_input_with_a_row_for_each_unit_is_held()
    {
        var steps = Power.Where(time => time == 0 || time % 30 == 20);

        Assert.Equal(Truth, Mng(Planned, steps, Vo2).Mng.Value, tolerance: 0.02);
    }

    [Fact]
    public void A_gap_is_refused_unless_its_period_may_be_skipped_or_it_lies_outside()
    {
        var broken = Vo2.Where(time => time is < 300 or > 345);

        var refusal = Assert.Throws<RefusalException>(() => Mng(Planned, Power, broken));

        Assert.Equal("GAP_IN_PERIOD", refusal.Reason);
        Assert.Contains("299 to 346 s", refusal.Message);
        Assert.Equal(1, Mng(new(Planned) { SkipGaps = true }, Power, broken).Protocol.PeriodCount);
        Assert.Equal(2, Mng(new(Planned) { MaxGap = 60 }, Power, broken).Protocol.PeriodCount);
        Assert.Equal(2, Mng(Planned, Power, Vo2.Where(time => time is < 100 or > 190)).Protocol.PeriodCount);
    }

    [Fact]
    public void Too_little_data_has_a_named_cause()
    {
        Series[] brief = [Power.Where(time => time < 400), Vo2.Where(time => time < 400)];

        Assert.Equal("LESS_THAN_ONE_PERIOD", Reason(() => Mng(Planned, Power, Vo2.Where(time => time < 630))));
        Assert.Equal("LESS_THAN_ONE_PERIOD", Reason(() => Mng(new() { Period = 450 }, brief)));
        Assert.Equal("LESS_THAN_ONE_PERIOD", Reason(() => Mng(new() { Period = 450, Starts = { -100 } }, Power, Vo2)));
        Assert.Equal("NO_PROTOCOL", Reason(() => Mng(new(), brief)));
        Assert.Equal("TOO_FEW_PERIODS", Reason(() => Mng(new(Planned) { Periods = 3 }, Power, Vo2)));
        Assert.Equal("TOO_SPARSE", Reason(() => Mng(Planned, Power, Vo2.Where(time => time % 60 == 20))));
    }

    [Fact]
    public void No_gain_is_taken_where_there_is_no_energy()
    {
        var (walk, random) = (new ExerciseProtocol(Pseudorandom.Prts).ToSeries("power"), new Random(1));
        var (steady, noisy) = (Power.Values.Select(_ => 50.1), Power.Values.Select(_ => 50 + random.NextDouble()));

        Assert.Equal(
            "HARMONIC_NOT_EXCITED", Reason(() => Mng(new() { Harmonics = { 2, 3 } }, walk, Response(walk, 30))));
        Assert.Equal("HARMONIC_NOT_EXCITED", Reason(() => Mng(new(Planned) { Harmonics = { 15 } }, Power, Vo2)));
        Assert.Equal("HARMONIC_NOT_EXCITED", Reason(() => Mng(Planned, EachSecond("power", steady), Vo2)));
        Assert.Equal("HARMONIC_NOT_EXCITED", Reason(() => Mng(Planned, EachSecond("power", noisy), Vo2)));
        Assert.Equal("FLAT_SIGNAL", Reason(() => Mng(Planned, Power, EachSecond("vo2", steady))));
    }

    [Theory]
    [InlineData("""{"period": 450.5}"""), InlineData("""{"period": "NaN"}"""), InlineData("""{"periods": 0}""")]
    [InlineData("""{"band": "wide"}"""), InlineData("""{"harmonics": [0, 2]}"""), InlineData("""{"harmonics": [1]}""")]
    [InlineData("""{"period": 450, "starts": [200, 600]}"""), InlineData("""{"twinSource": {}}""")]
    [InlineData("""{"input": "speed", "speedCalibration": [{"cadence": 100, "speed": 4}]}""")]
    public void Options_that_no_data_could_satisfy_are_bad_usage(string json) =>
        Assert.Equal("BAD_OPTION", Reason(() => MngOptionSet.Instance.Complete(MngOptions.Parser.ParseJson(json))));

    [Fact]
    public void A_record_of_years_is_refused_before_it_is_resampled() =>
        Assert.Equal(
            "LIMIT_EXCEEDED", Reason(() => Mng(new(), Power with { Times = [.. Power.Times[..^1], 9e7] }, Vo2)));

    [Fact]
    public void A_plan_fires_at_the_end_of_each_period_and_ignores_later_samples()
    {
        var bouts = new Analysis { Mng = new() { Period = 450, Starts = { 200, 2000 }, Periods = 2 } };

        var milestones =
            new MngDefinition().Milestones(bouts, Trigger.PeriodFinished, double.NegativeInfinity).ToList();
        var first = milestones[0].Analysis.Mng;

        Assert.Equal([650, 1100, 2450, 2900], milestones.Select(milestone => milestone.Time));
        Assert.Equal(1100, new MngDefinition().Milestones(bouts, Trigger.PeriodFinished, after: 650).First().Time);
        Assert.Equal(
            Mng(first, Power.Where(time => time < 660), Vo2.Where(time => time < 655)), Mng(first, Power, Vo2));
        Assert.Equal(1, Mng(first, Power, Vo2).Protocol.PeriodCount);
    }
}
