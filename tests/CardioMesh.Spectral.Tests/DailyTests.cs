using CardioMesh.Analyses.Spectral;
using Google.Protobuf;

namespace CardioMesh.Spectral.Tests;

public class DailyTests
{
    private static readonly Series Walks = EachSecond("acc", SimulatedDay.Of(1, tau: 30).Acceleration[^30_000..]);
    private static readonly Series Vo2 = Response(Walks, 30, gain: 2400);

    /// <summary>From tests/baselines/daily.py, as <c>tests/benchmark daily-accuracy</c> prints them.</summary>
    [Theory, InlineData(15, 90.692953093), InlineData(35, 74.633859167), InlineData(60, 63.202253584)]
    public void Four_days_give_numpys_mng_which_falls_as_tau_rises(double tau, double expected)
    {
        var days = Enumerable.Range(1, 4).Select(seed => SimulatedDay.Of(seed, tau)).ToList();

        var oneByOne = days.Aggregate(new AnalyzeDailyResponse(), (earlier, day) =>
            Daily(new(), earlier.State, EachSecond("acc", day.Acceleration), EachSecond("vo2", day.Vo2)));
        var atOnce = Daily(
            new(),
            EachSecond("acc", days.SelectMany(day => day.Acceleration)),
            EachSecond("vo2", days.SelectMany(day => day.Vo2)));

        Assert.Equal(expected, oneByOne.Mng.Value, tolerance: 1e-8);
        Assert.Equal((oneByOne.Mng, oneByOne.Activity, 4), (atOnce.Mng, atOnce.Activity, atOnce.Days.Count));
    }

    [Fact]
    public void The_state_grows_by_no_more_than_a_row_a_day()
    {
        var first = Daily(new(), Walks, Vo2);

        var tenth = Enumerable.Range(0, 9).Aggregate(first, (earlier, _) => Daily(new(), earlier.State, Walks, Vo2));

        Assert.InRange(tenth.State.Length - first.State.Length, 0, 9 * 150);
        Assert.Equal(first.Mng.Value, tenth.Mng.Value, tolerance: 1e-9);
    }

    [Fact]
    public void A_state_stored_without_codes_is_read_and_its_warnings_gain_them()
    {
        var stored = DailyState.Parser.ParseFrom(Daily(new(), Walks, Vo2).State);
        stored.Notices.Clear();

        var next = Daily(new(), stored.ToByteString(), Walks, Vo2);

        Assert.Equal(
            ["DAILY_BIAS", "NO_INTENSITY", "NO_WALKING_BOUTS"], next.Quality.Notices.Select(one => one.Code).Order());
        Assert.Equal(Verdict.Good, next.Quality.Verdict);
    }

    [Fact]
    public void No_window_crosses_a_gap_or_a_midnight()
    {
        Assert.Equal(50, Daily(new(), Walks, Vo2).WindowCount);
        Assert.Equal(1 + 48, Daily(new(), Walks, Vo2.Where(time => time is < 900 or >= 1000)).WindowCount);
        Assert.Equal(1 + 48, Daily(new() { DayStart = 900 }, Walks, Vo2).WindowCount);
    }

    [Fact]
    public void An_empty_frequency_or_a_short_window_gives_counts_but_no_mng()
    {
        var strict = Daily(new() { Threshold = 0.15 }, Walks, Vo2);
        var brief = Daily(new() { Window = 400 }, Walks, Vo2);

        Assert.Equal((null, null), (strict.Mng, brief.Mng));
        Assert.Equal((true, 0), (strict.Frequencies[0].Count > 0, strict.Frequencies[^1].Count));
        Assert.Contains(strict.Warnings, warning => warning.Contains("no window had over 0.15 g"));
        Assert.Contains(brief.Warnings, warning => warning.Contains("too short to reach 2.2 mHz"));
    }

    [Fact]
    public void The_search_takes_the_longest_window_that_fills_every_frequency()
    {
        var full = Enumerable.Range(2, 9).Select(hundreds => 100.0 * hundreds)
            .Select(window => Daily(new() { Window = window, Threshold = 0.08 }, Walks, Vo2))
            .Where(result => result.Frequencies.All(one => one.Count > 0));

        var found = Daily(new() { SearchWindow = true, Threshold = 0.08 }, Walks, Vo2);

        Assert.Equal((full.Max(result => result.Window), 9), (found.Window, found.WindowSearch.Count));
        Assert.InRange(found.Window, 300, 900);
    }

    [Fact]
    public void Counts_are_refused_without_a_scale_and_the_shift_is_only_given_on_request()
    {
        var counts = EachSecond("vector_magnitude", Walks.Values.Select(value => 256 * value));

        var plain = Daily(new(), Walks, Vo2);
        var scaled = Daily(new() { Scale = 1 / 256.0, PrtsShift = true }, counts, Vo2);

        Assert.Equal("ACCELERATION_NOT_IN_G", Reason(() => Daily(new(), counts, Vo2)));
        Assert.Equal((plain.Mng, null, plain.Mng.Value - 16), (scaled.Mng, plain.MngAsPrts, scaled.MngAsPrts.Value));
    }

    [Fact]
    public void Time_is_counted_by_activity_intensity_and_walking()
    {
        int[] lengths = [100, 20, 50, 40, 10];

        var result = Daily(
            new() { Mass = 100 },
            Stretches("acc", 0.01, 0.3, 0.05, 0.5, 0.1),
            Stretches("vo2", 350, 1050, 1200, 2200, 700),
            Stretches("cadence", 0, 100, 0, 130, 0),
            Stretches("hr", 60, 92, 80, 130, 94));

        Assert.Equal((220, 70), (result.Activity.RecordedTime, result.Activity.ActiveTime));
        Assert.Equal(new() { Light = 110, Moderate = 70, Vigorous = 40 }, result.Activity.Intensity);
        Assert.Equal(new() { Light = 10, Moderate = 20, Vigorous = 40 }, result.Activity.ActiveIntensity);
        Assert.Equal(new() { Moderate = 20, Vigorous = 40 }, result.Activity.WalkingIntensity);
        Assert.Equal(new() { Count = 2, TotalTime = 60, MeanLength = 30, Longest = 40 }, result.Activity.Walking);
        var heartRate = result.Histograms.Single(histogram => histogram.Channel == "hr");
        Assert.Equal((30, 100), (heartRate.Active[90 / 5], heartRate.Inactive[60 / 5]));

        Series Stretches(string name, params double[] levels) =>
            EachSecond(name, levels.Zip(lengths, Enumerable.Repeat).SelectMany(stretch => stretch));
    }

    [Fact]
    public void A_damaged_state_or_one_of_other_options_is_refused()
    {
        var state = Daily(new(), Walks, Vo2).State;
        var (cut, poisoned) = (DailyState.Parser.ParseFrom(state), DailyState.Parser.ParseFrom(state));
        cut.Windows[0].Inputs.RemoveAt(0);
        poisoned.Windows[0].Outputs[0] = double.NaN;

        Assert.Equal("BAD_STATE", Reason(() => Daily(new() { Window = 700 }, state, Walks, Vo2)));
        Assert.All(
            [cut.ToByteString(), poisoned.ToByteString(), ByteString.CopyFromUtf8("nonsense")],
            damaged => Assert.Equal("BAD_STATE", Reason(() => Daily(new(), damaged, Walks, Vo2))));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void The_states_of_single_days_join_to_the_answer_for_all_of_them(bool searches)
    {
        // 144 windows a day are no multiple of the 20 groups, so each day starts in another group.
        var days = Enumerable.Range(1, 3).Select(seed => SimulatedDay.Of(seed, tau: 35, noise: 50)).ToList();
        var options = new DailyOptions { SearchWindow = searches, Mass = 70 };

        var joined = Join(
            options,
            [.. days.Select(day => Daily(options, EachSecond("acc", day.Acceleration), EachSecond("vo2", day.Vo2)))]);

        var atOnce = Daily(
            options,
            EachSecond("acc", days.SelectMany(day => day.Acceleration)),
            EachSecond("vo2", days.SelectMany(day => day.Vo2)));
        Assert.Equal(atOnce.Mng.Value, joined.Mng.Value, tolerance: 1e-10);
        Assert.Equal(atOnce.Mng.Low, joined.Mng.Low, tolerance: 1e-10);
        Assert.Equal(atOnce.Days, joined.Days);
        Assert.Equal(atOnce.Histograms, joined.Histograms);
        Assert.Equal(atOnce.WindowSearch, joined.WindowSearch);
        Assert.Equal((atOnce.Options, atOnce.Quality), (joined.Options, joined.Quality));
    }

    [Fact]
    public void States_of_different_outputs_units_or_options_are_not_joined()
    {
        var first = Daily(new(), Walks, Vo2);
        var predicted = Daily(new(), Walks, Vo2 with { Name = "vo2_predicted" });
        AnalyzeDailyResponse FlowIn(string unit) =>
            Daily(new() { Output = "flow" }, Walks, Vo2 with { Name = "flow", Unit = unit });

        Assert.Equal("BAD_STATE", Reason(() => Join(new(), first, predicted)));
        Assert.Equal("BAD_STATE", Reason(() => Join(new(), first, Daily(new() { Window = 700 }, Walks, Vo2))));
        Assert.Equal("WRONG_UNIT", Reason(() => Join(new(), FlowIn("mL/s"), FlowIn("L/s"))));
    }

    [Fact]
    public void A_plan_fires_at_each_midnight_for_the_days_so_far()
    {
        var rule = new Analysis { Daily = new() { DayStart = -36_000 } };

        var milestones = new DailyDefinition()
            .Milestones(rule, Trigger.DayEnded, double.NegativeInfinity)
            .Take(2)
            .ToList();

        Assert.Equal([50_400, 136_800], milestones.Select(milestone => milestone.Analysis.Daily.Until));
        Assert.Equal(136_800, new DailyDefinition().Milestones(rule, Trigger.DayEnded, after: 50_400).First().Time);
    }

    private static AnalyzeDailyResponse Join(DailyOptions options, params AnalyzeDailyResponse[] days) =>
        Local.Daily.AnalyzeDaily(
            new() { Options = options, FurtherStates = { days.Select(day => day.State) } },
            cancellationToken: Cancellation);

    private static AnalyzeDailyResponse Daily(DailyOptions options, params Series[] channels) =>
        Daily(options, ByteString.Empty, channels);

    private static AnalyzeDailyResponse Daily(DailyOptions options, ByteString state, params Series[] channels) =>
        Local.Daily
            .AnalyzeDaily(
                new() { Signals = Set(channels), Options = options, State = state }, cancellationToken: Cancellation);
}
