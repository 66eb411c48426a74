using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Access;

[Collection<GuardedServer>]
public sealed class CorrectionAccessTests(GuardedServer server)
{
    private static readonly Rule Fit = SimulatedSteps.Rule(Trigger.RecordingClosed);

    private Api Administrator => server.Administrator;

    [Theory]
    [InlineData("administrator", "", "read write administer")]
    [InlineData("site", "north", "read write")]
    [InlineData("site", "south", "")]
    [InlineData("analyst", "", "read")]
    [InlineData("service", "", "")]
    public async Task Each_call_is_open_to_just_its_roles(string role, string site, string rights)
    {
        var study = await Administrator.NewStudyAsync(Fit);
        var recording = await AnalysedAsync(study);
        var made =
            await Administrator.CorrectAsync(recording, new() { Review = new() { ResultId = 1, Approved = true } });
        await Administrator.Recordings.SetRecordingRuleAsync(new() { Name = recording, Rule = Fit }, Api.Call);
        using var api = server.As((await Administrator.NewKeyAsync(role, role == "analyst" ? study : "", site)).Secret);
        (string Right, Func<Task> Call)[] calls =
        [
            ("read", () => api.Corrections.ListCorrectionsAsync(new() { Parent = recording }).ResponseAsync),
            ("write", () => api.UndoAsync(made)),
            ("write", () => api.Results.RedoResultAsync(new() { Name = $"{recording}/results/1" }).ResponseAsync),
            ("write", () => api.CorrectAsync(recording, new() { Excluded = new() })),
            ("write", () => api.CorrectAsync(Api.SubjectOf(recording), new() { Withdrawn = true })),
            ("write", () => api.Recordings.RemoveRecordingRuleAsync(
                new() { Name = recording, RuleId = "fit" }).ResponseAsync),
            ("write", () => api.Recordings.ApplyStudyPlanAsync(new() { Name = recording }).ResponseAsync),
            ("administer", () => api.Studies.SetStudyRuleAsync(new() { Name = study, Rule = Fit }).ResponseAsync),
            ("administer", () => api.Studies.RemoveStudyRuleAsync(
                new() { Name = study, RuleId = "fit" }).ResponseAsync),
            ("administer", () => api.Queue.ListPendingAnalysesAsync(new()).ResponseAsync),
            ("administer", () => api.Queue.CancelPendingAnalysisAsync(
                new() { Name = "pendingAnalyses/0" }).ResponseAsync),
        ];

        foreach (var (index, (right, call)) in calls.Index())
        {
            var code =
                await Record.ExceptionAsync(call) is { } failure ? ((RpcException)failure).StatusCode : StatusCode.OK;
            Assert.Equal((index, rights.Contains(right) ? StatusCode.OK : StatusCode.PermissionDenied), (index, code));
        }
    }

    [Fact]
    public async Task A_site_sees_only_its_own_corrections_and_cannot_move_a_recording_to_another_site()
    {
        var study = await Administrator.NewStudyAsync();
        var (own, other) =
            (
                await Administrator.NewRecordingAsync(study, "north"),
            await Administrator.NewRecordingAsync(study, "south"));
        await Administrator.CorrectAsync(other, new() { Excluded = new() });
        using var north = server.As((await Administrator.NewKeyAsync("site", study, "north")).Secret);

        Assert.Empty((await north.Corrections.ListCorrectionsAsync(new() { Parent = study }, Api.Call)).Corrections);
        Assert.Equal("PERMISSION_DENIED", await MoveAsync(north, other.Split('/')[3]));
        Assert.Equal("PERMISSION_DENIED", await MoveAsync(north, "south-nobody"));
        Assert.Equal("OTHER_SITE", await MoveAsync(Administrator, other.Split('/')[3]));

        async Task<string> MoveAsync(Api api, string to) => (await Api.RefusalOf(api.Corrections.CreateCorrectionAsync(
            new() { Parent = own, Correction = new() { After = new() { SubjectId = to } } }, Api.Call))).Reason;
    }

    [Fact]
    public async Task A_sites_own_rule_is_marked_audited_and_named_by_statistics_and_a_lock_forbids_it()
    {
        var study = await Administrator.NewStudyAsync(Fit);
        string[] recordings = [await AnalysedAsync(study), await AnalysedAsync(study), await AnalysedAsync(study)];
        var key = await Administrator.NewKeyAsync("site", study, "north");
        using var north = server.As(key.Secret);
        var own = Fit.Clone();
        own.Analysis.Kinetics.Phase1 = 0;

        await north.Recordings.SetRecordingRuleAsync(new() { Name = recordings[0], Rule = own }, Api.Call);

        var replaced = Assert.Single(await north.CurrentResultsAsync(recordings[0]));
        Assert.True(replaced.ReplacesStudyRule);
        Assert.Contains(replaced.Kinetics.Quality.Notices, notice => notice.Code == "RULE_REPLACED");
        Assert.Equal([(key.Name, "change-plan", "set fit")], await AuditAsync(recordings[0]));
        var statistics = await new CohortService.CohortServiceClient(north.Channel).ComputeStudyStatisticsAsync(
            new() { Parent = study, Options = new() { Fields = { "kinetics.phases[0].tau" } } }, Api.Call);
        Assert.Contains(statistics.Warnings, text => text.Contains("in place of the study's: 1 of 3"));
        Assert.Contains(statistics.Warnings, text => text.Contains("2 different sets of options"));

        await Administrator.Studies.UpdateStudyAsync(
            new() { Study = new() { Name = study, PlanLocked = true } }, Api.Call);

        var set = north.Recordings.SetRecordingRuleAsync(new() { Name = recordings[1], Rule = own }, Api.Call);
        var created = north.Recordings.CreateRecordingAsync(
            new()
            {
                Parent = Api.SubjectOf(recordings[1]),
                RecordingId = "next",
                Recording = new() { Plan = new() { Rules = { own } } }
            },
            Api.Call);
        Assert.Equal(
            ("PLAN_LOCKED", "PLAN_LOCKED"), ((await Api.RefusalOf(set)).Reason, (await Api.RefusalOf(created)).Reason));
        Assert.Equal(["change-plan", "lock-plan"], (await AuditAsync(study)).Select(entry => entry.Action));
    }

    [Fact]
    public async Task Every_correction_is_audited_without_its_values_and_erasing_removes_them_from_the_files()
    {
        const string Reason = "the scale was set to pounds";
        const double Mass = 71.23456;
        var study = await Administrator.NewStudyAsync(Fit);
        var recording = await AnalysedAsync(study);
        var subject = (await Administrator.Subjects.CreateSubjectAsync(
            new() { Parent = study, SubjectId = "owner", Subject = new() { Site = "north" } }, Api.Call)).Name;
        var weighed = new Subject { Name = subject, Attributes = new() { Mass = Mass, Group = "a" } };
        await Administrator.Subjects.UpdateSubjectAsync(new() { Subject = weighed, Reason = Reason }, Api.Call);
        Setting[] settings =
        [
            new() { Review = new() { ResultId = 1, Approved = true } },
            new() { Excluded = new() { From = Mass, To = 80 } },
            new() { Options = new() { Analysis = new() { Kinetics = new() { Onsets = { 181 } } } } },
            new() { ClockOffset = new() { Source = "cart", Seconds = 1 } },
            new() { Open = true },
            new() { Retraction = new() { Retracted = true } },
            new() { SubjectId = "owner" },
        ];
        foreach (var setting in settings)
        {
            await Administrator.CorrectAsync(recording, setting);
        }

        await Administrator.UndoAsync(await Administrator.CorrectAsync(subject, new() { Withdrawn = true }));
        Assert.Equal((10, true), (await CountAsync(), FilesHold()));

        await Administrator.Subjects.EraseSubjectAsync(new() { Name = subject }, Api.Call);

        Assert.Equal((0, false), (await CountAsync(), FilesHold()));
        Assert.Equal(
            ["mass and group", "review", "excluded", "options", "clock_offset", "open", "retraction", "subject_id",
                "withdrawn", "withdrawn"],
            (await AuditAsync($"{study}/", isPrefix: true)).SkipLast(1).Select(
                entry => entry.Detail.Split(", correction ")[0]));

        async Task<int> CountAsync() =>
            (await Administrator.Corrections.ListCorrectionsAsync(new() { Parent = study }, Api.Call))
            .Corrections.Count;

        bool FilesHold() => Directory.GetFiles(server.Process.DataFolder, "cardiomesh.db*")
            .Select(File.ReadAllBytes)
            .Any(bytes => bytes.AsSpan().IndexOf(BitConverter.GetBytes(Mass)) >= 0
                || bytes.AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes(Reason)) >= 0);
    }

    private async Task<List<(string Caller, string Action, string Detail)>> AuditAsync(
        string resource, bool isPrefix = false) =>
    [
        .. from entry in (
            await Administrator.Access.ListAuditEntriesAsync(new() { PageSize = 1000 }, Api.Call)).AuditEntries
           where isPrefix ? entry.Resource.StartsWith(resource, StringComparison.Ordinal) : entry.Resource == resource
           select (entry.Caller, entry.Action, entry.Detail),
    ];

    private async Task<string> AnalysedAsync(string study)
    {
        var recording = await Administrator.NewRecordingAsync(study, "north");
        await Administrator.SendAsync(recording, SimulatedSteps.Batches());
        await Administrator.CloseAsync(recording);
        await Administrator.SettledResultsAsync(recording);
        return recording;
    }
}
