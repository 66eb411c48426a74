using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Corrections;

[Collection<SharedServer>]
public sealed class PlanEditTests(ServerProcess server) : IDisposable
{
    private readonly Api api = new(server.GrpcAddress);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task Of_eight_rules_added_four_at_a_time_none_is_lost()
    {
        var study = await api.NewStudyAsync();

        await Parallel.ForAsync(1, 9, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (number, _) =>
            (await CommandLine.RunAsync(
                "plan", "add", $"kinetics --onset {number}00", "--server", server.Url, "--study", study[8..]))
                .Succeeded());

        // Commands seldom meet within a millisecond, and calls do.
        await Task.WhenAll(
            from number in Enumerable.Range(0, 40)
            let rule = new Rule(SimulatedSteps.Rule(default)) { Id = $"r{number}" }
            select api.Studies.SetStudyRuleAsync(new() { Name = study, Rule = rule }, Api.Call).ResponseAsync);

        Assert.Equal(48, (await api.Studies.GetStudyAsync(new() { Name = study }, Api.Call)).Plan.Rules.Count);
    }

    [Fact]
    public async Task An_update_with_an_old_etag_is_aborted()
    {
        var study = await api.Studies.GetStudyAsync(new() { Name = await api.NewStudyAsync() }, Api.Call);
        study.Plan = new() { Rules = { SimulatedSteps.Rule(default) } };
        var update = new UpdateStudyRequest { Study = study, PlanEtag = study.PlanEtag };

        await api.Studies.UpdateStudyAsync(update, Api.Call);

        Assert.Equal(
            (StatusCode.Aborted, "PLAN_CHANGED"), await Api.RefusalOf(api.Studies.UpdateStudyAsync(update, Api.Call)));
    }

    [Fact]
    public async Task An_open_recording_follows_a_new_plan_at_once_and_a_closed_one_when_asked()
    {
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.StepFinished, 170));
        var (open, closed) = (await api.NewRecordingAsync(study), await api.NewRecordingAsync(study));
        await api.SendAsync(open, SimulatedSteps.Batches());
        await api.SendAsync(closed, SimulatedSteps.Batches());
        await api.CloseAsync(closed);

        await api.Studies.SetStudyRuleAsync(
            new() { Name = study, Rule = SimulatedSteps.Rule(Trigger.StepFinished, 180) }, Api.Call);

        Assert.Equal((180, 170), (await OnsetAsync(open), await OnsetAsync(closed)));
        await api.Recordings.ApplyStudyPlanAsync(new() { Name = closed }, Api.Call);
        Assert.Equal(180, await OnsetAsync(closed));

        async Task<double> OnsetAsync(string recording) =>
            Assert.Single(await api.CurrentResultsAsync(recording)).Kinetics.Options.Onsets[0];
    }
}
