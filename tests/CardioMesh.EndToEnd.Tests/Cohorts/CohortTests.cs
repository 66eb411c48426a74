using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Cohorts;

[Collection<SharedServer>]
public sealed class CohortTests(ServerProcess server) : IDisposable
{
    private const string Tau = "kinetics.phases[0].tau";

    private readonly Api api = new(server.GrpcAddress);

    private CohortService.CohortServiceClient Cohorts => new(api.Channel);

    public void Dispose() => api.Dispose();

    [Fact]
    public async Task A_study_is_compared_by_site_then_analysed_again_and_compared_with_itself()
    {
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.StepFinished));
        var first = await Task.WhenAll(
            VisitAsync(study, "north", 1), VisitAsync(study, "north", 2), VisitAsync(study, "south", 3));
        await api.NewRecordingAsync(study);
        await api.CloseAsync(await api.NewRecordingAsync(study));

        // Each subject has two results, of which the second pools both steps.
        var bySite = await AskAsync(study, new() { Fields = { Tau }, By = "site" });
        Assert.Equal([("north", 2), ("south", 1)], bySite.Samples.Select(sample => (sample.Name, sample.Count)));
        Assert.Equal(first.Order(), bySite.Samples.SelectMany(sample => sample.Values).Order());

        string[] at = ["--server", server.Url, "--study", study.Split('/')[1], "--json"];
        var again = await CommandLine.RunAsync(
            ["reanalyze", .. at, "--analyze", "kinetics --onset 180 --phase1 30", "--id", "late"]);
        Assert.Equal(
            new ReanalysisSummary { Rule = "late", RecordingCount = 3, OpenCount = 1, UnsuitableCount = 1 },
            ReanalysisSummary.Parser.ParseJson(again.Succeeded()));

        var compared = await CommandLine.RunAsync(["stats", "study", .. at, "--field", Tau, "--within", "rule"]);
        var paired = CohortStatistics.Parser.ParseJson(compared.Succeeded());
        Assert.Equal([("fit", 3), ("late", 3)], paired.Samples.Select(sample => (sample.Name, sample.Count)));
        Assert.Equal(first.Order(), paired.Samples[0].Values.Order());
        Assert.NotEqual(0, paired.Agreement.Bias.Value);

        var fields = await Cohorts.ListCohortFieldsAsync(new() { Parent = study }, Api.Call);
        Assert.Equal(["fit", "late"], fields.Rules);
        Assert.Contains(new CohortField { Path = Tau, Unit = "s", Kind = "estimate", SubjectCount = 3 }, fields.Fields);
        Assert.Equal("Phase II time constant", fields.Outcomes[0].Title);

        // The second fit does not block the first comparison, which keeps to the plan's rule.
        var still = await AskAsync(study, bySite.Options);
        Assert.Equal(bySite.Samples, still.Samples);
        Assert.Contains(
            still.Warnings, warning => warning.Contains("Those of 'fit' were used, and 3 of 'late' were not"));
    }

    [Fact]
    public async Task A_rule_s_id_cannot_be_used_again_for_other_options()
    {
        var study = await api.NewStudyAsync(SimulatedSteps.Rule(Trigger.RecordingClosed));
        var request =
            new ReanalyzeStudyRequest { Parent = study, Rule = SimulatedSteps.Rule(Trigger.RecordingClosed, 60) };

        var refusal = await Api.RefusalOf(Cohorts.ReanalyzeStudyAsync(request, Api.Call));

        Assert.Equal((StatusCode.InvalidArgument, "BAD_OPTION"), refusal);
    }

    [Fact]
    public async Task The_sample_size_is_the_published_one_over_http()
    {
        using var http = new HttpClient { BaseAddress = server.HttpAddress };

        var json = await http.GetStringAsync(
            "/v1/statistics:sampleSize?effectSize=0.5", TestContext.Current.CancellationToken);

        var size = ComputeSampleSizeResponse.Parser.ParseJson(json);
        Assert.Equal((64, 34), (size.PerGroup, size.Pairs));
    }

    private Task<CohortStatistics> AskAsync(string study, CohortOptions options) =>
        Cohorts.ComputeStudyStatisticsAsync(new() { Parent = study, Options = options }, Api.Call).ResponseAsync;

    /// <returns>The time constant of its last result.</returns>
    private async Task<double> VisitAsync(string study, string site, int seed)
    {
        var recording = await api.NewRecordingAsync(study, site);
        await api.SendAsync(
            recording, new Batch { Source = "cart", Sequence = 1, Channels = { SimulatedSteps.Breaths(seed) } });
        await api.CloseAsync(recording);
        var results = await api.SettledResultsAsync(recording);
        Assert.Equal(2, results.Count);
        return results.MaxBy(result => result.TriggerTime).Kinetics.Phases[0].Tau.Value;
    }
}
