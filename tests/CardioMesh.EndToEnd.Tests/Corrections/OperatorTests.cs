using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Corrections;

public sealed class OperatorTests
{
    [Fact]
    public async Task A_trace_says_whose_rule_failed_and_why_and_metrics_show_each_site_but_neither_a_subject()
    {
        using var collector = new OtlpCollector();
        await using var server = new ServerProcess();
        collector.Configure(server.Environment);
        await server.StartAsync();
        using var api = new Api(server.GrpcAddress);
        using var http = new HttpClient { BaseAddress = server.HttpAddress };
        var study = await api.NewStudyAsync(new Rule(SimulatedSteps.Rule(default)) { Id = "first-step" });
        var recording = await api.NewRecordingAsync(study, "north");
        var sent = DateTimeOffset.UtcNow.ToUnixTimeSeconds();

        await api.AppendAsync(recording, "strap", Samples.EachSecond("hr", 0, 60, _ => 70));
        await api.CloseAsync(recording);

        var (reason, metrics) = ((await api.SettledResultsAsync(recording))[0].Failure.Reason, "");
        await Eventually.TrueAsync(
            async () => (metrics = await http.GetStringAsync("/metrics")).Contains("cardiomesh_site_last_batch")
                && collector.Spans.Any(span => span.Name == "due kinetics"),
            "the site is measured");
        var span = Assert.Single(collector.Spans, span => span.Name == "due kinetics").Text;
        Assert.All([study[8..], "north", "first-step", reason], tag => Assert.Contains(tag, span));
        Assert.Contains("north", Assert.Single(collector.Spans, span => span.Name == "ingest batch").Text);
        Assert.InRange(ValueOf("cardiomesh_site_last_batch"), sent, DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        Assert.InRange(ValueOf("cardiomesh_site_backlog"), 0, 1);
        Assert.All(
            collector.Spans.Select(one => one.Text).Append(metrics),
            text => Assert.DoesNotContain(recording.Split('/')[3], text));

        double ValueOf(string metric) => double.Parse(
            metrics.Split('\n').Single(
                line => line.StartsWith(metric, StringComparison.Ordinal) && line.Contains("site=\"north\""))
                .Split("} ")[1].Split(' ')[0]);
    }
}
