using CardioMesh.Analyses;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Core;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

/// <summary>A rule goes day by day. What it must give is what one call gives for the whole recording.</summary>
[Collection<SharedServer>]
public sealed class LongWearTests(ServerProcess server) : IDisposable
{
    private const int Day = SimulatedDay.Seconds;
    private const int Noon = Day / 2;

    private static readonly SimulatedDay Walks = SimulatedDay.Of(seed: 1, tau: 30, noise: 50);
    private static readonly Rule Days =
        new() { Id = "days", Trigger = Trigger.DayEnded, Analysis = new() { Daily = new() } };
    private static readonly Rule AtClose = new(Days) { Id = "whole", Trigger = Trigger.RecordingClosed };

    private readonly List<Signal> sent = [];
    private Api api = new(server.GrpcAddress);
    private double mass = 70;

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task A_new_day_a_late_batch_and_an_exclusion_read_no_other_day()
    {
        await using var own = new ServerProcess();
        await own.StartAsync();
        api.Dispose();
        api = new(own.GrpcAddress);
        var recording = await NewRecordingAsync(Days);
        foreach (var (day, seconds) in new[] { (0, 9000), (1, 1500), (2, 9000), (3, 1500) })
        {
            await WearAsync(recording, day * Day + Noon, seconds);
        }

        Assert.Equal(3, (await api.CurrentResultsAsync(recording)).Count);

        // From here on the first and the third day are too long to read.
        await own.StopAsync();
        own.Environment["CARDIOMESH_Limits__MaxAnalysisSamples"] = "10000";
        await own.StartAsync();
        await api.Studies.ListStudiesAsync(new(), Api.Call.WithWaitForReady());

        await WearAsync(recording, 4 * Day + Noon, 1500);
        await AssertWholeAsync(recording, days: [1, 2, 3, 4]);
        await WearAsync(recording, Day + Noon + 1500, 2000);
        await AssertWholeAsync(recording, days: [1, 2, 3, 4]);
        await ExcludeAsync(recording, Day + Noon + 700, Day + Noon + 800);
        await api.CloseAsync(recording);
        await AssertWholeAsync(recording, days: [1, 2, 3, 4, 5]);

        await api.SetAttributesAsync(recording, new() { Mass = 90 });
        Assert.All(
            await api.CurrentResultsAsync(recording), result => Assert.Contains("10,000", result.Failure.Message));
    }

    [Fact]
    public async Task A_rule_at_the_close_takes_more_days_than_one_request_may_hold()
    {
        await using var own = new ServerProcess();
        own.Environment["CARDIOMESH_Limits__MaxAnalysisSamples"] = "10000";
        await own.StartAsync();
        api.Dispose();
        api = new(own.GrpcAddress);
        var recording = await NewRecordingAsync(AtClose);
        foreach (var day in (int[])[-1, 0, 1, 5])
        {
            await WearAsync(recording, day * Day + Noon, 4000);
        }

        await api.CloseAsync(recording);
        await AssertWholeAsync(recording, days: [6]);

        await api.CorrectAsync(recording, new() { Open = true });
        await WearAsync(recording, Noon + 4000, 900);
        await api.CloseAsync(recording);
        await AssertWholeAsync(recording, days: [6]);
    }

    [Fact]
    public async Task Windows_start_at_midnight_and_follow_a_change_just_before_it()
    {
        var recording = await NewRecordingAsync(Days);
        await SendAsync(recording, Acceleration(Day, 4000));
        await SendAsync(recording, Vo2(Day, 4000).Between(0, 2 * Day, clockError: 0.5));
        await api.CloseAsync(recording);
        await AssertWholeAsync(recording, days: [2]);
        var before = await api.CorrectAsync(recording, new() { Open = true });
        await WearAsync(recording, 2 * Day + Noon, 700);
        await api.SettledResultsAsync(recording);

        // With this sample, the day's first second has VO2 too, and every window moves.
        await SendAsync(recording, Samples.At("vo2", [Day - 0.5], _ => 400));
        await api.UndoAsync(before);

        await AssertWholeAsync(recording, days: [2, 3]);
    }

    [Fact]
    public async Task Every_day_follows_a_new_mass_a_move_an_offset_and_a_changed_option()
    {
        var recording = await NewRecordingAsync(Days, AtClose);
        await WearAsync(recording, Day - 3000, 7000);
        await WearAsync(recording, 2 * Day + Noon, 4000);
        await api.CloseAsync(recording);
        await AssertWholeAsync(recording, days: [1, 2, 3, 3]);

        await api.SetAttributesAsync(recording, new() { Mass = mass = 50 });
        await AssertWholeAsync(recording, days: [1, 2, 3, 3]);

        var other = await api.Subjects.CreateSubjectAsync(
            new()
            {
                Parent = recording.Split("/subjects/")[0],
                SubjectId = "other",
                Subject = new() { Attributes = new() { Mass = mass = 95 } },
            },
            Api.Call);
        await api.CorrectAsync(recording, new() { SubjectId = "other" });
        recording = $"{other.Name}/recordings/visit";
        await AssertWholeAsync(recording, days: [1, 2, 3, 3]);

        await api.CorrectAsync(recording, new() { ClockOffset = new() { Source = "shirt", Seconds = 1000 } });
        Replace(signal => signal.Between(0, 3 * Day, clockError: 1000));
        await AssertWholeAsync(recording, days: [1, 2, 3, 3]);

        foreach (var rule in (Rule[])[Days, AtClose])
        {
            var own = new OwnOptions { Rule = rule.Id, Analysis = new() { Daily = new() { Threshold = 0.03 } } };
            await api.CorrectAsync(recording, new() { Options = own });
        }

        await AssertWholeAsync(recording, days: [1, 2, 3, 3], new() { Threshold = 0.03 });
    }

    [Fact]
    public async Task A_better_output_serves_from_its_first_day_on_and_days_without_it_keep_their_activity()
    {
        var recording = await NewRecordingAsync(Days);
        await WearAsync(recording, Noon, 4000);
        await WearAsync(recording, Day + Noon, 4000);
        await WearAsync(recording, 2 * Day + Noon, 4000);
        await api.CloseAsync(recording);
        await api.SettledResultsAsync(recording);
        await api.CorrectAsync(recording, new() { Open = true });

        await SendAsync(recording, new Signal(Vo2(Day + Noon, 4000)) { Name = "vo2_predicted" });
        await api.CloseAsync(recording);

        var results = await AssertWholeAsync(recording, days: [1, 2, 3]);
        Assert.Equal(["vo2", "vo2_predicted", "vo2_predicted"], results.Select(one => one.Daily.Options.Output));

        await ExcludeAsync(recording, 0, 10 * Day, "vo2_predicted");
        Assert.Equal("vo2", (await AssertWholeAsync(recording, days: [1, 2, 3]))[^1].Daily.Options.Output);
    }

    [Fact]
    public async Task A_bad_day_fails_the_results_from_it_on_until_it_is_excluded()
    {
        var recording = await NewRecordingAsync(Days);
        await WearAsync(recording, Noon, 4000);
        await WearAsync(recording, Day + Noon, 4000);
        await SendAsync(recording, Samples.At("vo2", [Day + Noon + 4000], _ => 1e13));
        await WearAsync(recording, 2 * Day + Noon, 4000);
        await api.CloseAsync(recording);
        Assert.Equal(
            [null, "ABSURD_VALUE", "ABSURD_VALUE"],
            (await api.CurrentResultsAsync(recording)).Select(result => result.Failure?.Reason));

        await ExcludeAsync(recording, Day, 2 * Day - 1);

        Assert.Equal(2, (await AssertWholeAsync(recording, days: [1, 2, 3]))[^1].Daily.Days.Count);
    }

    [Fact]
    public async Task A_restarted_clock_is_named_and_its_segment_can_be_moved_to_a_later_day()
    {
        var recording = await NewRecordingAsync(Days);
        foreach (var day in (int[])[0, 2])
        {
            // Enough batches and samples for the store to know their times, and to skip some.
            for (var start = day * Day + Noon; start < day * Day + Noon + 20_000; start += 2000)
            {
                Signal[] channels = [Acceleration(start, 2000), Vo2(start, 2000)];
                sent.AddRange(channels);
                await api.AppendAsync(
                    recording, "shirt", channels.Select(one => one.Between(0, 3 * Day, clockError: -day * Day)));
            }
        }

        await api.CloseAsync(recording);
        Assert.StartsWith("Segment 2 of 'shirt'", (await api.CurrentResultsAsync(recording))[0].Failure.Message);

        await api.CorrectAsync(
            recording, new() { ClockOffset = new() { Source = "shirt", Segment = 2, Seconds = 2 * Day } });

        await AssertWholeAsync(recording, days: [1, 3]);
    }

    [Fact]
    public async Task Raw_axes_give_the_same_seconds_across_midnight_and_a_lone_sample_is_no_day()
    {
        var options = new DailyOptions { RawAxes = true };
        var recording = await NewRecordingAsync(new Rule(AtClose) { Analysis = new() { Daily = options } });
        double[] times = [-Noon, .. Enumerable.Range(0, 32_000).Select(i => Day - 1300 + i / 16.0)];
        await SendAsync(recording, Samples.At("acc_x", times, t => 1 + Walks.Acceleration[At(t)] * Math.Sin(12 * t)));
        await SendAsync(recording, Samples.At("acc_y", times, _ => 0));
        await SendAsync(recording, Samples.At("acc_z", times, _ => 0), Vo2(Day - 1300, 2002));

        await api.CloseAsync(recording);

        await AssertWholeAsync(recording, days: [2], options);
    }

    [Fact]
    public async Task Vo2_is_predicted_for_the_days_that_have_heart_rate()
    {
        var recording = await NewRecordingAsync(AtClose);
        foreach (var start in (int[])[Noon, Day + Noon, 3 * Day - 4200])
        {
            await SendAsync(recording, Acceleration(start, 6000));
        }

        foreach (var start in (int[])[Noon, 3 * Day - 4200])
        {
            await SendAsync(recording, Samples.EachSecond("hr", start, start + 6000, t => 55 + Walks.Vo2[At(t)] / 25));
        }

        await api.CloseAsync(recording);

        var daily = Assert.Single(await api.CurrentResultsAsync(recording)).Daily;
        var whole = await new DailyDefinition().CallAsync(
            AtClose.Analysis,
            SentBefore(4 * Day),
            new(new LocalInvoker(Limits.Default), Limits.Default, Api.Call));
        Assert.Equal(whole.Daily.Days, daily.Days);
        Assert.Equal(whole.Daily.Mng.Value, daily.Mng.Value, tolerance: 1e-3);
        Assert.Contains(daily.Quality.Notices, notice => notice.Code == "VO2_PREDICTED");
    }

    /// <summary>Skips the simulated night, and gives each day other walks.</summary>
    private static int At(double time) => 30_000 + (int)(time + Day) % 50_000;

    private static Signal Acceleration(int start, int seconds) =>
        Samples.EachSecond("acc", start, start + seconds, time => Walks.Acceleration[At(time)]);

    private static Signal Vo2(int start, int seconds) =>
        Samples.EachSecond("vo2", start, start + seconds, time => Walks.Vo2[At(time)]);

    private async Task<string> NewRecordingAsync(params Rule[] rules)
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync(rules));
        await api.SetAttributesAsync(recording, new() { Mass = mass });
        return recording;
    }

    private Task WearAsync(string recording, int start, int seconds) =>
        SendAsync(recording, Acceleration(start, seconds), Vo2(start, seconds));

    private async Task SendAsync(string recording, params Signal[] channels)
    {
        sent.AddRange(channels);
        await api.AppendAsync(recording, "shirt", channels);
    }

    private async Task ExcludeAsync(string recording, int from, int to, string channel = "")
    {
        await api.CorrectAsync(recording, new() { Excluded = new() { From = from, To = to, Channel = channel } });
        Replace(signal => channel is "" || signal.Name == channel
            ? Join(signal.Name, [signal.Between(double.MinValue, from), signal.Between(to + 1, double.MaxValue)])
            : signal);
    }

    private void Replace(Converter<Signal, Signal> change)
    {
        var changed = sent.ConvertAll(change);
        sent.Clear();
        sent.AddRange(changed);
    }

    private static Signal Join(string name, IEnumerable<Signal> parts)
    {
        var samples = parts.SelectMany(part => part.Times.Zip(part.Values)).OrderBy(sample => sample.First).ToList();
        return new()
        {
            Name = name,
            Times = { samples.Select(sample => sample.First) },
            Values = { samples.Select(sample => sample.Second) },
        };
    }

    private SignalSet SentBefore(double end) => new()
    {
        Channels = { sent.GroupBy(part => part.Name, Join).Select(whole => whole.Between(double.MinValue, end)) },
        Subject = new() { Mass = mass },
    };

    /// <param name="days">For each current result, the midnight up to which it reads.</param>
    private async Task<List<Result>> AssertWholeAsync(string recording, int[] days, DailyOptions options = null)
    {
        var results = await api.CurrentResultsAsync(recording);
        Assert.All(results, result => Assert.Null(result.Failure));
        Assert.Equal(days.Length, results.Count);
        foreach (var (day, actual) in days.Zip(results.Select(result => result.Daily)))
        {
            var whole = await new DailyService.DailyServiceClient(new LocalInvoker(Limits.Default))
                .AnalyzeDailyAsync(new() { Signals = SentBefore(day * Day), Options = options }, Api.Call);
            Assert.Equal(whole.Days, actual.Days);
            Assert.Equal(
                whole.Histograms.OrderBy(one => one.Channel), actual.Histograms.OrderBy(one => one.Channel));
            Assert.Equal(whole.Warnings, actual.Warnings.Where(text => !text.Contains("corrections were used")));
            Assert.Equal((whole.WindowCount, whole.OutputUnit), (actual.WindowCount, actual.OutputUnit));
            Assert.Equal(whole.Frequencies.Select(one => one.Count), actual.Frequencies.Select(one => one.Count));
            Assert.Equal(NumbersOf(whole), NumbersOf(actual), (one, other) => Math.Abs(one - other) < 1e-8);
        }

        return results;

        static double[] NumbersOf(AnalyzeDailyResponse response) =>
        [
            .. response.Frequencies.Select(one => one.Gain),
            .. response.Mng is { } mng ? [mng.Value, mng.Low, mng.High] : Array.Empty<double>(),
        ];
    }
}
