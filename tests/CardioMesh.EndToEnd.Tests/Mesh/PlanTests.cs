using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Mesh;

[Collection<SharedServer>]
public sealed class PlanTests(ServerProcess server) : IDisposable
{
    private readonly Api api = new(server.GrpcAddress);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task Closing_a_recording_gives_one_result_with_its_provenance()
    {
        var recording = await NewRecordingAsync(SimulatedSteps.Rule(Trigger.RecordingClosed));
        await api.SendAsync(recording, SimulatedSteps.Batches());
        Assert.Empty(await api.SettledResultsAsync(recording));

        await api.CloseAsync(recording);
        await api.CloseAsync(recording);

        var result = Assert.Single(await api.SettledResultsAsync(recording));
        Assert.Equal(SimulatedSteps.Tau, result.Kinetics.Phases[0].Tau.Value, tolerance: 1);
        Assert.Equal(new SourceCursor { Source = "cart", LastSequence = 18 }, Assert.Single(result.Inputs));
        Assert.Equal(240, result.Kinetics.Options.Duration);
        Assert.Matches("^[0-9a-f]{64}$", result.Kinetics.Provenance.InputHash);
        Assert.Equal(result, await api.Results.GetResultAsync(new() { Name = result.Name }, Api.Call));
    }

    [Fact]
    public async Task A_step_is_fitted_once_the_samples_pass_its_onset_plus_the_duration()
    {
        var recording = await NewRecordingAsync(SimulatedSteps.Rule(Trigger.StepFinished));
        var batches = SimulatedSteps.Batches();

        await api.SendAsync(recording, batches[..7]);
        Assert.Empty(await api.SettledResultsAsync(recording));

        await api.SendAsync(recording, batches[7]);
        Assert.Equal(180 + 240, Assert.Single(await api.SettledResultsAsync(recording)).TriggerTime);

        await api.SendAsync(recording, batches);
        await api.CloseAsync(recording);
        var results = await api.SettledResultsAsync(recording);
        Assert.Equal([[180], [180, 780]], results.Select(result => result.Kinetics.Options.Onsets.ToArray()));
    }

    [Fact]
    public async Task A_clock_offset_moves_the_samples_that_an_analysis_sees_and_not_the_stored_ones()
    {
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.RecordingClosed));
        var (onTime, fast) = (await api.NewRecordingAsync(study), await api.NewRecordingAsync(study));
        await api.SendAsync(onTime, SimulatedSteps.Batches());
        await api.SendAsync(fast, SimulatedSteps.Batches(clockError: 32));

        await api.Recordings.SetClockOffsetAsync(new() { Name = fast, Source = "cart", ClockOffset = -32 }, Api.Call);
        await Task.WhenAll(api.CloseAsync(onTime), api.CloseAsync(fast));

        Assert.Equal(
            (await api.SettledResultsAsync(onTime))[0].Kinetics, (await api.SettledResultsAsync(fast))[0].Kinetics);
        Assert.Equal(SimulatedSteps.Batches(clockError: 32), await api.StoredBatchesAsync(fast));
    }

    [Fact]
    public async Task A_channel_that_two_sources_have_must_be_named_with_its_source()
    {
        var recording = await NewRecordingAsync(SimulatedSteps.Rule(Trigger.RecordingClosed));
        await api.SendAsync(recording, [.. SimulatedSteps.Batches("cart"), .. SimulatedSteps.Batches("mask")]);
        await api.CloseAsync(recording);
        await api.SettledResultsAsync(recording);
        var qualified = SimulatedSteps.Rule(Trigger.RecordingClosed);
        qualified.Analysis.Kinetics.Channel = "mask/vo2";

        await api.Recordings.SetRecordingRuleAsync(new() { Name = recording, Rule = qualified }, Api.Call);

        var results = await api.SettledResultsAsync(recording);
        Assert.Equal(2, results.Count);
        Assert.Equal("AMBIGUOUS_CHANNEL", results[0].Failure.Reason);
        Assert.Equal(SimulatedSteps.Tau, results[1].Kinetics.Phases[0].Tau.Value, tolerance: 1);
    }

    [Fact]
    public async Task An_analysis_without_its_channel_leaves_one_failure_with_the_cause()
    {
        var recording = await NewRecordingAsync(SimulatedSteps.Rule(Trigger.RecordingClosed));

        await api.CloseAsync(recording);

        var failure = Assert.Single(await api.SettledResultsAsync(recording)).Failure;
        Assert.Equal("CHANNEL_MISSING", failure.Reason);
        Assert.Contains("'vo2'", failure.Message);
    }

    [Fact]
    public async Task A_plan_that_cannot_work_is_refused_when_it_is_set()
    {
        var rule = SimulatedSteps.Rule(Trigger.RecordingClosed);
        rule.Analysis.Kinetics.Model = "cubic";

        var call = api.Studies.CreateStudyAsync(
            new() { StudyId = Api.NewId(), Study = new() { Plan = new() { Rules = { rule } } } }, Api.Call);

        Assert.Equal((StatusCode.InvalidArgument, "BAD_OPTION"), await Api.RefusalOf(call));
    }

    [Fact]
    public async Task A_watcher_sees_results_arrive_and_can_resume_after_any_of_them()
    {
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.StepFinished));
        var recording = await api.NewRecordingAsync(study);
        using var watch = api.Watch.Watch(new() { Parent = study }, Api.Call);

        await api.SendAsync(recording, SimulatedSteps.Batches());

        var seen = await FirstAsync(watch, 2);
        Assert.Equal(await api.SettledResultsAsync(recording), seen.Select(next => next.Result));
        using var resumed = api.Watch.Watch(new() { Parent = recording, ResumeToken = seen[0].ResumeToken }, Api.Call);
        Assert.Equal([seen[1]], await FirstAsync(resumed, 1));
        using var fromNow = api.Watch.Watch(new() { Parent = study, OnlyNew = true }, Api.Call);
        Assert.Equal([new WatchResponse { ResumeToken = seen[1].ResumeToken }], await FirstAsync(fromNow, 1));
    }

    private static async Task<List<WatchResponse>> FirstAsync(
        AsyncServerStreamingCall<WatchResponse> watch, int count) =>
        await watch.ResponseStream.ReadAllAsync().Take(count).ToListAsync();

    private async Task<string> NewRecordingAsync(Rule rule) =>
        await api.NewRecordingAsync(await api.NewStudyAsync(rule));
}
