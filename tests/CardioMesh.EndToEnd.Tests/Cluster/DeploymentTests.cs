using System.Diagnostics;
using System.Text.RegularExpressions;
using CardioMesh.Analyses;
using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Server;
using CardioMesh.V1;

namespace CardioMesh.EndToEnd.Tests.Cluster;

[Collection<WholeCluster>]
public sealed partial class DeploymentTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_chart_passes_strict_lint_and_its_schema_refuses_a_misspelt_value()
    {
        (await RenderedChart.HelmAsync("lint", "--strict", RenderedChart.Folder)).Succeeded();

        Assert.Contains(
            "replica",
            (await RenderedChart.HelmAsync("template", RenderedChart.Folder, "--set", "silo.replica=2")).Error);
    }

    [Fact]
    public async Task Every_role_has_a_deployment_a_budget_and_a_policy_and_analyses_scale()
    {
        var chart = await RenderedChart.RenderAsync("tls.secretName=certificate,oidc.authority=https://login.example");
        var names = Roles.NamesIn(AnalysisCatalog.Default).Select(role => $"trial-{role}").Order().ToList();

        Assert.All(["Deployment", "PodDisruptionBudget", "NetworkPolicy"], kind =>
            Assert.Equal(names, chart.OfKind(kind).Select(RenderedChart.NameOf).Order()));
        Assert.Equal(
            names.Except(["trial-gateway", "trial-silo"]),
            chart.OfKind("HorizontalPodAutoscaler").Select(RenderedChart.NameOf).Order());
    }

    [Fact]
    public async Task At_its_most_replicas_and_in_an_upgrade_the_chart_fits_postgresqls_default_connections()
    {
        using var folder = new TemporaryFolder();
        var values = folder.Write("values.yaml", "env: {CARDIOMESH_Access__RatePerKey: 1000000}");
        var chart = await RenderedChart.RenderAsync("secretName=cardiomesh", "--values", values);

        var scaled = chart.OfKind("HorizontalPodAutoscaler")
            .ToDictionary(RenderedChart.NameOf, scaler => scaler["spec"]["maxReplicas"]);
        var connections = chart.Deployments.Sum(deployment =>
            (1 + int.Parse(
                $"{scaled.GetValueOrDefault(RenderedChart.NameOf(deployment)) ?? deployment["spec"]["replicas"]}",
                null))
            * int.Parse(RenderedChart.VariableOf(deployment, "CARDIOMESH_Store__MaxConnections"), null));

        // Three of the hundred are kept for superusers.
        Assert.InRange(connections, 1, 97);
        Assert.Equal("1000000", RenderedChart.VariableOf(chart.Deployments.First(), "CARDIOMESH_Access__RatePerKey"));
    }

    [Fact]
    public async Task Compose_accepts_its_file_with_the_secrets_alone_and_it_has_every_role()
    {
        var check = ChildProcess.StartInfo(
            ChildProcess.Require("docker-compose"),
            ["-f", Repository.PathOf("deploy/compose.yaml"), "--env-file", "/dev/null", "config", "--services"]);
        Assert.Contains("required variable", (await ChildProcess.RunAsync(check)).Error);

        foreach (var secret in new[] { "POSTGRES_PASSWORD", "CLUSTER_KEY", "ADMINISTRATOR_KEY", "GRAFANA_PASSWORD" })
        {
            check.Environment[secret] = "secret";
        }

        var services = (await ChildProcess.RunAsync(check)).Succeeded().Split('\n');
        Assert.Superset(Roles.NamesIn(AnalysisCatalog.Default).ToHashSet(), services.ToHashSet());
        check.ArgumentList.Remove("--services");
        Assert.Single((await ChildProcess.RunAsync(check)).Succeeded().Split('\n'), line => line.Trim() is "build:");
    }

    [Fact]
    public async Task Promtool_accepts_the_configuration_and_the_alert_rules()
    {
        var check = ChildProcess.StartInfo(
            ChildProcess.Require("promtool"), "check", "config", Repository.PathOf("deploy/prometheus/prometheus.yml"));

        Assert.Matches("[1-9][0-9]* rules found", (await ChildProcess.RunAsync(check)).Succeeded());
    }

    [Fact]
    public async Task A_role_with_no_target_at_all_raises_its_alert() => Assert.Contains(
        "SUCCESS",
        (await ChildProcess.RunAsync(ChildProcess.StartInfo(
            ChildProcess.Require("promtool"), "test", "rules", Repository.PathOf("deploy/prometheus/alerts.test.yml"))))
                .Succeeded());

    [Fact]
    public async Task The_roles_as_the_chart_starts_them_run_every_analysis_and_export_every_metric_that_is_watched()
    {
        var (grpcPort, httpPort) = (FreePort.Next(), FreePort.Next());
        var chart = await RenderedChart.RenderAsync(
            $"ports.grpc={grpcPort},ports.http={httpPort},"
            + $"ports.silo={FreePort.Next()},ports.siloClient={FreePort.Next()}");
        await using var postgres = new PostgresServer();
        await using var redis = new RedisServer();
        await postgres.StartAsync();
        await redis.StartAsync();
        var secret = new Dictionary<string, string>
        {
            ["postgres"] = postgres.ConnectionString("postgres"),
            ["redis"] = redis.ConnectionString,
            ["cluster-key"] = LocalCluster.ClusterKey,
            ["administrator-key"] = LocalCluster.AdministratorKey,
        };
        using var pods = new Pods();
        foreach (var deployment in chart.Deployments)
        {
            pods.Start(chart.PodOf(deployment, secret));
        }

        await Task.WhenAll(chart.Deployments.Select(deployment => pods.WaitUntilAsync(
            $"http://{chart.AddressOf(deployment)}:{httpPort}"
            + RenderedChart.ContainerOf(deployment)["readinessProbe"]["httpGet"]["path"])));
        var gateway = chart.Deployments.Single(deployment => RenderedChart.NameOf(deployment) == "trial-gateway");
        using var api = new Api(
            new Uri($"http://{chart.AddressOf(gateway)}:{grpcPort}"), LocalCluster.AdministratorKey);

        var results = await RunDemoVisitsAsync(api);

        Assert.Equal([], results.Select(result => result.Failure).OfType<Refusal>());
        Assert.Superset(
            new HashSet<string> { "Kinetics", "Fir", "Mng", "Prediction", "Tilt" },
            results.Select(result => $"{result.OutcomeCase}").ToHashSet());
        using var http = new HttpClient();
        var scrapes = await Task.WhenAll(
            chart.Deployments.Select(
                deployment => http.GetStringAsync($"http://{chart.AddressOf(deployment)}:{httpPort}/metrics", Token)));
        var watched = File.ReadAllText(Repository.PathOf("deploy/grafana/cardiomesh.json"))
            + File.ReadAllText(Repository.PathOf("deploy/prometheus/alerts.yml"));
        Assert.NotEmpty(MetricName().Matches(watched));
        Assert.All(
            MetricName().Matches(watched), name => Assert.Contains(scrapes, scrape => scrape.Contains($"\n{name}{{")));
    }

    [GeneratedRegex(@"\b(cardiomesh|dotnet)_\w+")]
    private static partial Regex MetricName();

    private static async Task<List<Result>> RunDemoVisitsAsync(Api api)
    {
        var client = new CardioMeshClient(api.Channel);
        var study = await client.EnsureStudyAsync("trial");
        var results = new List<Result>();
        foreach (var scenario in AnalysisCatalog.Default.All.Select(one => one.Simulator).OfType<IDemoScenario>())
        {
            var visit = scenario.Simulate(new Random(1));
            var subject = await client.EnsureSubjectAsync(
                study.Name, Api.NewId(), new() { Attributes = visit.Signals.Subject });
            var recording = await client.EnsureRecordingAsync(
                subject.Name, "visit", new() { Plan = new() { Rules = { visit.Rules } } });
            var batches = visit.Signals.Channels.Select(
                (signal, index) => new Batch { Source = "all", Sequence = index + 1, Channels = { signal } }).ToList();
            batches[0].Markers.Add(visit.Signals.Markers);
            Assert.All(await api.SendAsync(recording.Name, batches), answer => Assert.Null(answer.Refusal));
            results.AddRange(await client.CloseAndWaitAsync(recording.Name).WaitAsync(TimeSpan.FromMinutes(3)));
        }

        return results;
    }

    private sealed class Pods : IDisposable
    {
        private readonly List<Process> processes = [];
        private readonly HttpClient http = new();

        public void Start(ProcessStartInfo start)
        {
            start.RedirectStandardError = false;
            processes.Add(Process.Start(start));
        }

        public Task WaitUntilAsync(string probe) =>
            Eventually.TrueAsync(
                async () =>
                {
                    Assert.DoesNotContain(processes, process => process.HasExited);
                    return await Record.ExceptionAsync(() => http.GetStringAsync(probe)) is null;
                },
                $"{probe} answers");

        public void Dispose()
        {
            http.Dispose();
            foreach (var process in processes)
            {
                process.Kill();
                process.WaitForExit();
                process.Dispose();
            }
        }
    }
}
