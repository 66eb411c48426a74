using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.EndToEnd.Tests.Studies;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

[Collection<SharedServer>]
public sealed class LateDataTests(ServerProcess server) : IDisposable
{
    private const int Day = SimulatedDay.Seconds;

    private static readonly Rule Fit = SimulatedSteps.Rule(Trigger.RecordingClosed);
    private static readonly Rule Days =
        new() { Id = "days", Trigger = Trigger.DayEnded, Analysis = new() { Daily = new() } };
    private static readonly Signal Breaths = SimulatedSteps.Breaths();

    private readonly Api api = new(server.GrpcAddress);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task A_day_whose_middle_arrives_late_ends_with_all_its_windows()
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync(Days));
        await WearAsync(recording, 0, 10_200);
        await WearAsync(recording, 76_200, Day + 60);
        var partial = Assert.Single(await api.CurrentResultsAsync(recording));

        await WearAsync(recording, 10_200, 76_200);

        var results = await api.SettledResultsAsync(recording);
        Assert.InRange(partial.Daily.WindowCount, 1, 34);
        Assert.Equal((ResultState.Current, 144), (results[^1].State, results[^1].Daily.WindowCount));
        Assert.Equal((ResultState.Superseded, results[1].Name), (results[0].State, results[0].SupersededBy));
        Assert.Equal(partial.Daily, results[0].Daily);
    }

    [Fact]
    public async Task One_wild_timestamp_is_stored_and_reported_but_makes_no_day_due()
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync(Days));
        await WearAsync(recording, 0, 7200);

        var answer = await api.AppendAsync(
            recording,
            "shirt",
            Samples.At("acc", [1000.0 * Day], _ => 0.1),
            Samples.At("vo2", [1000.0 * Day], _ => 300));

        Assert.Contains("over an hour beyond", Assert.Single(answer.Warnings));
        Assert.Empty(await api.SettledResultsAsync(recording));
        Assert.Equal(1000.0 * Day, (await api.StoredBatchesAsync(recording))[^1].Channels[0].Times[0]);
        await api.CloseAsync(recording);
        Assert.Single(await api.SettledResultsAsync(recording));
    }

    [Fact]
    public async Task A_back_fill_and_a_swapped_device_give_the_fit_of_the_plain_recording()
    {
        var plain = await FitAsync(("cart", Breaths));

        var filled = await FitAsync(
            ("cart", Breaths.Between(0, 200)),
            ("cart", Breaths.Between(700, 1080)),
            ("cart", Breaths.Between(200, 700)));
        var swapped = await FitAsync(("second", Breaths.Between(230, 1080)), ("first", Breaths.Between(0, 230)));

        Assert.Equal(SimulatedSteps.Tau, plain.Kinetics.Phases[0].Tau.Value, tolerance: 1);
        Assert.All([filled, swapped], result => Assert.Equal(plain.Kinetics.Phases, result.Kinetics.Phases));
        Assert.All([filled, swapped], result => Assert.Equal(plain.Kinetics.Warnings, result.Kinetics.Warnings));
    }

    [Theory, InlineData(300, true), InlineData(600, false)]
    public async Task A_clock_that_steps_back_is_read_in_order_with_a_warning_where_the_window_holds_it(
        double time, bool isWarned)
    {
        var fit =
            (await FitAsync(("cart", Breaths.Between(0, time)), ("cart", Breaths.Between(time, 1080, -3)))).Kinetics;

        Assert.Equal(SimulatedSteps.Tau, fit.Phases[0].Tau.Value, tolerance: 2);
        Assert.Equal(isWarned, fit.Quality.Notices.Any(notice => notice.Code == "CLOCK_STEP"));
    }

    [Fact]
    public async Task A_restarted_clock_fails_by_its_segment_until_that_has_an_offset()
    {
        var plain = await FitAsync(("cart", Breaths));
        var failed = await FitAsync(("cart", Breaths.Between(0, 600)), ("cart", Breaths.Between(600, 1080, -600)));
        var recording = failed.Name.Split("/results/")[0];
        Assert.StartsWith("Segment 2 of 'cart' overlaps", failed.Failure.Message);

        await api.CorrectAsync(
            recording, new() { ClockOffset = new() { Source = "cart", Segment = 2, Seconds = 600 } });

        Assert.Equal(plain.Kinetics.Phases, Assert.Single(await api.CurrentResultsAsync(recording)).Kinetics.Phases);
        var exported =
            await new Client.CardioMeshClient(api.Channel).ReadSignalsAsync(recording, Api.Call.CancellationToken);
        Assert.Equal(Breaths.Times, exported.Channels[0].Times);
    }

    [Fact]
    public async Task A_file_with_a_back_fill_or_a_step_back_is_analysed_too()
    {
        using var folder = new TemporaryFolder();
        var rows = StudyTools.StepTest().Split('\n');

        var plain = await TauAsync(rows);

        Assert.Equal(plain, await TauAsync([.. rows[..50], .. rows[90..^1], .. rows[50..90]]));
        Assert.Equal(plain, await TauAsync([.. rows[..100], rows[101], rows[100], .. rows[102..]]));

        async Task<double> TauAsync(string[] lines)
        {
            var file = folder.Write("test.csv", string.Join('\n', lines));
            var fit = await StudyTools.JsonAsync("kinetics", file, "--onset", "120");
            return (double)fit["phases"][0]["tau"]["value"];
        }
    }

    private async Task<Result> FitAsync(params (string Source, Signal Part)[] arrivals)
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync(Fit));
        foreach (var (source, part) in arrivals)
        {
            await api.AppendAsync(recording, source, part);
        }

        await api.CloseAsync(recording);
        return Assert.Single(await api.SettledResultsAsync(recording));
    }

    private async Task WearAsync(string recording, int from, int to)
    {
        var day = SimulatedDay.Of(seed: 1, tau: 30);
        for (var start = from; start < to; start += 20_000)
        {
            var end = Math.Min(to, start + 20_000);
            await api.AppendAsync(
                recording,
                "shirt",
                Samples.EachSecond("acc", start, end, time => day.Acceleration[(int)time % Day]),
                Samples.EachSecond("vo2", start, end, time => day.Vo2[(int)time % Day]));
        }
    }
}
