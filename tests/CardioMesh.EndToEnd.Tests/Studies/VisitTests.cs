using System.IO.Compression;
using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Transfer;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.EndToEnd.Tests.Studies;

/// <summary>A study's visits, from its design to the archive for its paper.</summary>
[Collection<StudyServer>]
public sealed class VisitTests(ServerProcess server) : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly GrpcChannel channel = GrpcChannel.ForAddress(server.GrpcAddress);
    private readonly string id = $"visits-{Guid.NewGuid():N}";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private CardioMeshClient Client => new(channel);

    private string Name => $"studies/{id}";

    public void Dispose()
    {
        folder.Dispose();
        channel.Dispose();
    }

    [Fact]
    public async Task Protocols_write_the_plan_and_a_further_visit_keeps_its_options_and_every_approval()
    {
        var study = await CreateAsync("pre=step", "table=tilt", "post=step");
        Assert.Equal(["step: post, pre", "tilt: table"], RulesOf(study));
        study.Plan.Rules[0].Analysis.Kinetics.Onsets.Add(120);
        await Client.Studies.SetStudyRuleAsync(new() { Name = Name, Rule = study.Plan.Rules[0] }, Api.Call);
        await ImportAsync("p1_pre", "p1_extra_day1");
        var result = await ApproveAsync("p1", "pre");

        var further = new StudyVisit { Id = "day1", Protocol = "step" };
        var visits = new Study { Name = Name, Visits = { study.Visits[0], further } };
        study = await Client.Studies.UpdateStudyAsync(new() { Study = visits }, Api.Call);
        Assert.Equal(["p1: Approved Stored"], await GridAsync());
        await Scope.Of(Name).ApplyPlanAsync(Client, Token);
        await Client.WaitForResultsAsync(Recording("p1", "day1"), Token);

        Assert.Equal(["step: day1, pre"], RulesOf(study));
        Assert.Equal([120], study.Plan.Rules[0].Analysis.Kinetics.Onsets);
        Assert.Equal(["p1: Approved NeedsReview"], await GridAsync());
        Assert.Equal(result, Assert.Single(await Client.WaitForResultsAsync(Recording("p1", "pre"), Token)).Name);
    }

    [Theory]
    [InlineData("pre=ramps", "not a choice of `protocol`")]
    [InlineData("pre pre", "twice"), InlineData("a/b", "not a valid")]
    public async Task A_design_that_cannot_work_is_refused(string visits, string cause) =>
        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<Grpc.Core.RpcException>(() => CreateAsync(visits.Split(' ')))).Status.Detail);

    [Fact]
    public async Task The_grid_pages_and_filters_and_a_correction_is_refitted_at_once_and_lapses_the_approval()
    {
        await CreateAsync("pre=step", "post=step");
        await ImportAsync("p1_pre", "p1-b_pre", "p1-b_post", "p2_post");
        await ApproveAsync("p1-b", "pre");
        await CorrectAsync("p2", "post", new() { Retraction = new() { Retracted = true } });
        await Client.EnsureRecordingAsync($"{Name}/subjects/p1", "post", cancellationToken: Token);
        Assert.Equal(
            ["p1: NeedsReview Streaming", "p1-b: Approved NeedsReview", "p2: Missing Retracted"], await GridAsync());
        Assert.Equal(["p2: Missing Retracted"], await GridAsync(VisitState.Missing));

        await CorrectAsync("p1-b", "pre", new() { Excluded = new() { From = 150, To = 160 } });
        await CorrectAsync("p1-b", "post", new() { Excluded = new() { From = 0, To = 1000 } });
        foreach (var visit in new[] { "pre", "post" })
        {
            await Client.Recordings.FinishAnalysesAsync(new() { Name = Recording("p1-b", visit) }, Api.Call);
        }

        Assert.Equal(["p1-b: NeedsReview Failed"], await GridAsync(VisitState.Failed));
    }

    [Fact]
    public async Task Visits_are_compared_in_the_study_s_order_and_a_changed_sample_is_not_reproduced()
    {
        await CreateAsync("pre=recognize", "post=recognize");
        await ImportAsync("p1_pre", "p1_post", "p2_pre", "p2_post", "p3_pre", "p3_post");
        await CorrectAsync("p1", "pre", new() { Excluded = new() { From = 150, To = 160 } });
        await Client.WaitForResultsAsync(Recording("p1", "pre"), Token);
        string[] at = ["--server", server.Url, "--study", id];
        var statistics = await StudyTools.JsonAsync(
            ["stats", "study", .. at, "--field", "kinetics.meanResponseTime", "--within", "recording"]);
        Assert.Equal(["pre", "post"], statistics["samples"].AsArray().Select(sample => (string)sample["name"]));
        Assert.DoesNotContain("different sets of options", $"{statistics["warnings"]}");

        string[] paper = ["paper", .. at, "--out", folder.PathOf("paper.zip")];
        Assert.Contains("Approve some", (await CommandLine.RunAsync(paper)).Error);
        await StudyTools.JsonAsync([.. paper, "--unapproved"]);
        await ZipFile.ExtractToDirectoryAsync(folder.PathOf("paper.zip"), folder.PathOf("paper"), Token);
        Assert.Equal(6, (int)(await StudyTools.JsonAsync("reproduce", folder.PathOf("paper")))["recomputedCount"]);

        var data = Directory.GetFiles(folder.PathOf("paper/data"), "p2_post*").Single();
        var input = ResultInput.Parser.ParseJson(File.ReadAllText(data));
        input.Signals.Channels[0].Values[70] += 20;
        File.WriteAllText(data, $"{input}");
        var run = await CommandLine.RunAsync("reproduce", folder.PathOf("paper"));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Results, row 5, Phase II time constant (s): the workbook has", run.Output);
        Assert.Contains("is not a zip", (await CommandLine.RunAsync("reproduce", data)).Error);
    }

    private static IEnumerable<string> RulesOf(Study study) =>
        study.Plan.Rules.Select(rule => $"{rule.Id}: {string.Join(", ", rule.Visits)}");

    private string Recording(string subject, string visit) => $"{Name}/subjects/{subject}/recordings/{visit}";

    private Task<Study> CreateAsync(params string[] visits) => Client.EnsureStudyAsync(
        id,
        new()
        {
            Visits =
            {
                visits.Select(visit => visit.Split('='))
                    .Select(parts => new StudyVisit { Id = parts[0], Protocol = parts.ElementAtOrDefault(1) ?? "" }),
            },
        },
        Token);

    /// <summary>Simulated step tests, each of its own length.</summary>
    private async Task ImportAsync(params string[] names)
    {
        foreach (var (index, name) in names.Index())
        {
            folder.Write($"{name}.csv", StudyTools.StepTest(breaths: 140 - 3 * index));
        }

        var summary = await StudyTools.JsonAsync("import", folder.Root, "--server", server.Url, "--study", id);
        foreach (var file in summary["files"].AsArray())
        {
            await Client.WaitForResultsAsync(Recording((string)file["subject"], (string)file["visit"]), Token);
        }
    }

    private async Task CorrectAsync(string subject, string visit, Setting after) =>
        await Client.Corrections.CreateCorrectionAsync(
            new() { Parent = Recording(subject, visit), Correction = new() { After = after } }, Api.Call);

    /// <returns>The result's name.</returns>
    private async Task<string> ApproveAsync(string subject, string visit)
    {
        var name = Assert.Single(await Client.WaitForResultsAsync(Recording(subject, visit), Token)).Name;
        var review = new Review { ResultId = Core.Results.ResultName.Parse(name).Id, Approved = true };
        await CorrectAsync(subject, visit, new() { Review = review });
        return name;
    }

    private async Task<IEnumerable<string>> GridAsync(VisitState state = default)
    {
        var grid = await Pages.JoinAsync(page => new VisitService.VisitServiceClient(channel).ListVisitsAsync(
            new() { Parent = Name, State = state, PageSize = 1, PageToken = page }, Api.Call));
        return grid.Subjects.Select(
            row =>
                $"{Scope.Of(row.Subject.Name).Subject}: {string.Join(' ', row.Visits.Select(visit => visit.State))}");
    }
}
