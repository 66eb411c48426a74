namespace CardioMesh.EndToEnd.Tests.Mesh;

public sealed class TracingTests
{
    private static readonly (string Part, string Scope, string Name)[] Path =
    [
        ("client", "CardioMesh.Client", ""),
        ("gateway", "CardioMesh.Gateway", "ingest batch"),
        ("gateway", "Microsoft.AspNetCore", "CloseRecording"),
        ("grain", "Microsoft.Orleans.Application", "AppendAsync"),
        ("store", "CardioMesh.Storage", "store commit"),
        ("plan", "CardioMesh.Subjects", "due kinetics"),
        ("kinetics", "CardioMesh.Analysis", "FitKinetics"),
        ("Redis", "OpenTelemetry.Instrumentation.StackExchangeRedis", ""),
    ];

    [Fact]
    public async Task One_trace_runs_from_the_client_to_redis_and_names_no_subject()
    {
        using var collector = new OtlpCollector();
        await using var redis = new RedisServer();
        await redis.StartAsync();
        await using var server = new ServerProcess();
        server.Environment["CARDIOMESH_Cache__Redis"] = redis.ConnectionString;
        server.Environment["CARDIOMESH_Logging__LogLevel__Microsoft.Hosting.Lifetime"] = "Information";
        collector.Configure(server.Environment);
        await server.StartAsync();
        using var folder = new TemporaryFolder();
        var stream = CommandLine.StartInfo(
            "stream", SimulatedSteps.WriteFirstStep(folder), "--server", server.Url,
            "--study",
            "trial",
            "--subject",
            "pseudonym-7",
            "--recording",
            "visit",
            "--analyze",
            "kinetics --onset 180");
        collector.Configure(stream.Environment);
        // The command is given the signal's own variable, and the server the common one.
        stream.Environment.Remove("OTEL_EXPORTER_OTLP_ENDPOINT", out var endpoint);
        stream.Environment["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{endpoint}v1/traces";

        (await ChildProcess.RunAsync(stream)).Succeeded();
        using var http = new HttpClient { BaseAddress = server.HttpAddress };
        await http.GetStringAsync("/v1/studies/trial/subjects/pseudonym-7", TestContext.Current.CancellationToken);
        Assert.Equal(0, await server.StopAsync());

        var traceId = Assert.Single(collector.Spans, span => span.Name == "due kinetics").TraceId;
        var trace = collector.Spans.Where(span => span.TraceId == traceId).ToList();
        Assert.All(
            Path, part => Assert.Contains(trace, span => span.Scope == part.Scope && span.Name.Contains(part.Name)));
        var ids = trace.Select(span => span.SpanId).ToHashSet();
        Assert.Single(trace, span => !ids.Contains(span.ParentId));
        Assert.DoesNotContain(collector.Spans, span => span.Name.EndsWith("/Ingest", StringComparison.Ordinal));
        Assert.DoesNotContain(collector.Spans, span => span.Text.Contains("pseudonym-7"));
        Assert.Equal(["/v1/logs", "/v1/metrics", "/v1/traces"], collector.Paths.Distinct().Order());
    }
}
