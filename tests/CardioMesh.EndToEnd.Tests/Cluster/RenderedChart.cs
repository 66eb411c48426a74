using System.Diagnostics;
using YamlDotNet.RepresentationModel;

namespace CardioMesh.EndToEnd.Tests.Cluster;

/// <summary>
/// The Helm chart as rendered, with the little of Kubernetes that it takes to run its pods as processes.
/// </summary>
public sealed class RenderedChart(List<YamlNode> objects)
{
    public static string Folder { get; } = Repository.PathOf("helm/cardiomesh");

    public IEnumerable<YamlNode> Deployments => OfKind("Deployment");

    public static Task<ProcessOutput> HelmAsync(params string[] arguments) =>
        ChildProcess.RunAsync(ChildProcess.StartInfo(ChildProcess.Require("helm"), arguments));

    public static async Task<RenderedChart> RenderAsync(string values, params string[] more)
    {
        var yaml = new YamlStream();
        yaml.Load(
            new StringReader((await HelmAsync(["template", "trial", Folder, "--set", values, .. more])).Succeeded()));
        return new([.. yaml.Documents.Select(document => document.RootNode)]);
    }

    public static string NameOf(YamlNode resource) => $"{resource["metadata"]["name"]}";

    public static YamlNode ContainerOf(YamlNode deployment) => deployment["spec"]["template"]["spec"]["containers"][0];

    public static string VariableOf(YamlNode deployment, string name) =>
        ((YamlSequenceNode)ContainerOf(deployment)["env"]).Single(one => $"{one["name"]}" == name)["value"].ToString();

    public IEnumerable<YamlNode> OfKind(string kind) => objects.Where(resource => $"{resource["kind"]}" == kind);

    /// <summary>Each pod gets a loopback address of its own, so all can use the chart's ports.</summary>
    public string AddressOf(YamlNode deployment) => $"127.0.0.{10 + Deployments.ToList().IndexOf(deployment)}";

    public ProcessStartInfo PodOf(YamlNode deployment, Dictionary<string, string> secret)
    {
        var container = ContainerOf(deployment);
        var start = CommandLine.StartInfo(
            ((YamlSequenceNode)container["args"]).Select(
                argument => $"{argument}".Replace("0.0.0.0", AddressOf(deployment))));
        foreach (var variable in ((YamlSequenceNode)container["env"]).Cast<YamlMappingNode>())
        {
            start.Environment[$"{variable["name"]}"] = variable.Children.TryGetValue("valueFrom", out var from)
                ? ((YamlMappingNode)from).Children.TryGetValue(
                    "secretKeyRef", out var entry) ? secret[$"{entry["key"]}"] : AddressOf(deployment)
                : ResolveServices($"{variable["value"]}");
        }

        return start;
    }

    private string ResolveServices(string text) =>
        OfKind("Service").Aggregate(text, (resolved, service) =>
        {
            var selected = Deployments.Single(
                deployment => deployment["spec"]["template"]["metadata"]["labels"].Equals(service["spec"]["selector"]));
            return resolved.Replace($"//{NameOf(service)}:", $"//{AddressOf(selected)}:");
        });
}
