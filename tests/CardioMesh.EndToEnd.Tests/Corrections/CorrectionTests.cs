using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.EndToEnd.Tests.Prediction;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Corrections;

[Collection<SharedServer>]
public sealed class CorrectionTests(ServerProcess server) : IDisposable
{
    private static readonly Setting Retraction = new() { Retraction = new() { Retracted = true } };

    private readonly Api api = new(server.GrpcAddress);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task A_clock_offset_supersedes_the_result_that_it_makes_wrong_and_its_approval_lapses()
    {
        var (recording, wrong) = await AnalysedAsync(clockError: 40);
        await api.CorrectAsync(recording, new() { Review = new() { ResultId = 1, Approved = true } });
        Assert.Equal("local", (await api.CurrentResultsAsync(recording))[0].Approval.Reviewer);

        await api.Recordings.SetClockOffsetAsync(
            new() { Name = recording, Source = "cart", ClockOffset = -40 }, Api.Call);

        Assert.NotEqual(
            ResultState.Current, (await api.Results.GetResultAsync(new() { Name = wrong.Name }, Api.Call)).State);
        var results = await api.SettledResultsAsync(recording);
        Assert.Equal([ResultState.Superseded, ResultState.Current], results.Select(result => result.State));
        Assert.Equal((results[1].Name, wrong.Name), (results[0].SupersededBy, results[1].Supersedes));
        Assert.All(results, result => Assert.Null(result.Approval));
        Assert.Equal(wrong.Kinetics, results[0].Kinetics);
        Assert.Equal(12, results[1].Kinetics.Phases[0].Delay.Value, tolerance: 1);
    }

    [Fact]
    public async Task A_change_that_the_analysis_did_not_read_leaves_its_result_current()
    {
        var (recording, result) = await AnalysedAsync();

        await api.SetAttributesAsync(recording, new() { Group = "control", Height = 180 });
        await api.CorrectAsync(recording, new() { ClockOffset = new() { Source = "strap", Seconds = 5 } });

        Assert.Equal(result, await api.Results.GetResultAsync(new() { Name = result.Name }, Api.Call));
    }

    [Fact]
    public async Task Exclusions_and_own_onsets_are_used_and_said_and_an_undo_gives_the_first_answer()
    {
        var (recording, first) = await AnalysedAsync();
        var onsets = new Analysis { Kinetics = new() { Onsets = { 175 } } };

        Correction[] made =
        [
            await api.CorrectAsync(recording, new() { Excluded = new() { From = 240, To = 260 } }),
            await api.CorrectAsync(recording, new() { Options = new() { Analysis = onsets } }),
        ];

        var corrected = Assert.Single(await api.CurrentResultsAsync(recording)).Kinetics;
        Assert.Equal(17, corrected.Phases[0].Delay.Value, tolerance: 1);
        Assert.Equal([new TimeInterval { From = 240, To = 260 }], corrected.Options.Exclude);
        Assert.Contains(corrected.Warnings, text => text.Contains("its own `onsets` and 1 exclusion"));
        var undos = await Task.WhenAll(made.Concat(made).Select(api.UndoAsync));
        Assert.Equal(undos[..2], undos[2..]);
        Assert.Equal(first.Kinetics, Assert.Single(await api.CurrentResultsAsync(recording)).Kinetics);
    }

    [Fact]
    public async Task A_moved_recording_is_redone_with_its_new_subjects_mass()
    {
        var study = await api.NewStudyAsync(SimulatedWalks.Rule("vo2", Trigger.RecordingClosed));
        var (wrong, right) = (
            await api.NewRecordingAsync(study, new SubjectAttributes { Mass = 50 }),
            await api.NewRecordingAsync(study, new SubjectAttributes { Mass = 100 }));
        await api.SendAsync(wrong, SimulatedWalks.Of(1).Batches());
        await api.CloseAsync(wrong);
        var before = Assert.Single(await api.SettledResultsAsync(wrong));
        var owner = right.Split('/')[3];
        var spare = await api.Subjects.CreateSubjectAsync(new() { Parent = study, SubjectId = "spare" }, Api.Call);
        Assert.Equal("ALREADY_EXISTS", await RefusalAsync(wrong, new() { SubjectId = owner }));
        await api.CorrectAsync(right, new() { SubjectId = "spare" });

        var move = await api.CorrectAsync(wrong, new() { SubjectId = owner });

        var after = Assert.Single(await api.CurrentResultsAsync(right));
        Assert.Equal((right, before.Name), (move.Recording, after.Supersedes));
        Assert.Equal(2 * FirstVo2(before), FirstVo2(after), tolerance: 1e-6);
        Assert.Empty((await api.GetAsync($"{spare.Name}/recordings/walk")).Sources);
        await api.Subjects.EraseSubjectAsync(new() { Name = Api.SubjectOf(right) }, Api.Call);
        Assert.Empty((await api.Results.ListResultsAsync(new() { Parent = study }, Api.Call)).Results);

        static double FirstVo2(Result result) =>
            result.Prediction.Channels.Single(one => one.Name == "vo2_predicted").Values[0];
    }

    [Fact]
    public async Task A_retracted_recording_leaves_results_statistics_and_exports_but_stays_stored()
    {
        var (recording, result) = await AnalysedAsync();
        var study = recording.Split("/subjects/")[0];
        using var folder = new TemporaryFolder();

        var retraction = await api.CorrectAsync(recording, Retraction);

        Assert.Equal(ResultState.Withdrawn, Assert.Single(await api.SettledResultsAsync(recording)).State);
        var question = new ComputeStudyStatisticsRequest { Parent = study, Options = new() };
        question.Options.Fields.Add("kinetics.phases[0].tau");
        var cohorts = new CohortService.CohortServiceClient(api.Channel);
        Assert.Equal(
            "NO_VALUES", (await Api.RefusalOf(cohorts.ComputeStudyStatisticsAsync(question, Api.Call))).Reason);
        foreach (var format in new[] { "plain", "tidy" })
        {
            var export = await Studies.StudyTools.JsonAsync(
                "export", "--server", server.Url, "--study", study[8..],
                "--format", format, "--out", folder.PathOf(format));
            Assert.Equal((0, 0), (export["recordings"].AsArray().Count, (int)export["resultCount"]));
            Assert.Contains("is retracted", $"{Assert.Single(export["warnings"].AsArray())}");
        }

        Assert.Equal(SimulatedSteps.Batches(), await api.StoredBatchesAsync(recording));
        await api.UndoAsync(retraction);
        Assert.Equal(result, Assert.Single(await api.SettledResultsAsync(recording)));
    }

    [Fact]
    public async Task A_reopened_recording_takes_batches_until_its_subject_withdraws()
    {
        var (recording, _) = await AnalysedAsync();
        var batch = new Batch { Source = "late", Sequence = 1, Markers = { new Marker { Label = "note" } } };
        Assert.Equal("RECORDING_CLOSED", (await api.SendAsync(recording, batch))[0].Refusal.Reason);

        await api.CorrectAsync(recording, new() { Open = true });
        Assert.Null((await api.SendAsync(recording, batch))[0].Refusal);
        await api.CorrectAsync(Api.SubjectOf(recording), new() { Withdrawn = true });

        Assert.Equal(
            "SUBJECT_WITHDRAWN", (await api.SendAsync(recording, new Batch(batch) { Sequence = 2 }))[0].Refusal.Reason);
        var another =
            api.Recordings.CreateRecordingAsync(
                new() { Parent = Api.SubjectOf(recording), RecordingId = "next" }, Api.Call);
        Assert.Equal("SUBJECT_WITHDRAWN", (await Api.RefusalOf(another)).Reason);
        await api.CloseAsync(recording);
        Assert.Null(Assert.Single(await api.CurrentResultsAsync(recording)).Failure);
    }

    [Fact]
    public async Task An_undo_puts_back_only_what_its_correction_set_and_only_if_that_still_holds()
    {
        var subject = Api.SubjectOf(await api.NewRecordingAsync(await api.NewStudyAsync()));
        SubjectAttributes[] updates = [new() { Mass = 68 }, new() { Mass = 86 }, new() { Age = 40 }];
        foreach (var attributes in updates)
        {
            await api.SetAttributesAsync(subject, attributes);
        }

        var made = (await api.Corrections.ListCorrectionsAsync(new() { Parent = subject }, Api.Call)).Corrections;

        var tooEarly =
            await Api.RefusalOf(api.Corrections.UndoCorrectionAsync(new() { Name = made[0].Name }, Api.Call));
        await api.UndoAsync(made[1]);

        Assert.Equal((StatusCode.FailedPrecondition, "CHANGED_SINCE"), tooEarly);
        Assert.Equal(
            new() { Mass = 68, Age = 40 },
            (await api.Subjects.GetSubjectAsync(new() { Name = subject }, Api.Call)).Attributes);
    }

    [Fact]
    public async Task A_repeated_request_makes_one_correction()
    {
        var (recording, _) = await AnalysedAsync();
        var request = new CreateCorrectionRequest { Parent = recording, Correction = new(), RequestId = "once" };
        request.Correction.After = Retraction;

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => api.Corrections.CreateCorrectionAsync(request, Api.Call).ResponseAsync));

        Assert.Single(answers.Distinct());
        Assert.Equal("NO_CHANGE", await RefusalAsync(recording, Retraction));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("{'excluded': {'from': 9, 'to': 8}}")]
    [InlineData("{'excluded': {'from': 'NaN'}}")]
    [InlineData("{'excluded': {'channel': 'hr'}}")]
    [InlineData("{'options': {'analysis': {'kinetics': {'model': 'bi'}}}}")]
    [InlineData("{'options': {'analysis': {'kinetics': {'onsets': ['Infinity']}}}}")]
    [InlineData("{'options': {'analysis': {'daily': {'threshold': 0.1}}}}")]
    [InlineData("{'options': {'analysis': {}}}")]
    [InlineData("{'options': {'rule': 'fit', 'analysis': {}}}")]
    [InlineData("{'clockOffset': {'source': 'cart', 'segment': 2, 'seconds': 5}}")]
    [InlineData("{'retraction': {'source': 'nobody', 'retracted': true}}")]
    [InlineData("{'subjectId': '../p1'}")]
    [InlineData("{'withdrawn': true}")]
    [InlineData("{'attributes': {'mass': 70}}")]
    public async Task A_correction_that_cannot_apply_is_refused(string json)
    {
        var (recording, _) = await AnalysedAsync();

        Assert.Equal("BAD_OPTION", await RefusalAsync(recording, Setting.Parser.ParseJson(json.Replace('\'', '"'))));
    }

    private async Task<string> RefusalAsync(string parent, Setting after) =>
        (await Api.RefusalOf(
            api.Corrections.CreateCorrectionAsync(
                new() { Parent = parent, Correction = new() { After = after } }, Api.Call)))
        .Reason;

    private async Task<(string Recording, Result Result)> AnalysedAsync(double clockError = 0)
    {
        var recording =
            await api.NewRecordingAsync(await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.RecordingClosed)));
        await api.SendAsync(recording, SimulatedSteps.Batches(clockError: clockError));
        await api.CloseAsync(recording);
        return (recording, Assert.Single(await api.SettledResultsAsync(recording)));
    }
}
