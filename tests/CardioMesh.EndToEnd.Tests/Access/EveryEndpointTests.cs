using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using CardioMesh.Core;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.Server;
using Google.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Routing;

namespace CardioMesh.EndToEnd.Tests.Access;

/// <summary>
/// Goes through the contract and the server's own routing table, so that a new endpoint cannot be missed.
/// </summary>
[Collection<GuardedServer>]
public sealed partial class EveryEndpointTests(GuardedServer server)
{
    private static readonly string[] NameFields = ["name", "parent", "study", "subject", "recording", "subject_id"];
    private static readonly TimeSpan EndlessStreamSample = TimeSpan.FromSeconds(3);

    private static IEnumerable<MethodDescriptor> Methods =>
        Contract.Files.SelectMany(file => file.Services).SelectMany(service => service.Methods);

    private string SubjectId => server.Subject.Split('/')[^1];

    [Fact]
    public async Task Only_health_metrics_and_signing_in_are_open_to_all()
    {
        var open = (await EndpointsAsync())
            .Where(IsOpenToAll)
            .Select(endpoint => $"/{endpoint.RoutePattern.RawText.TrimStart('/')}");

        Assert.All(
            open,
            route => Assert.Matches(
                "^/(healthz/|metrics$|grpc.health.v1.Health/|sign-in(/provider)?$|sign-out$|assets/)", route));
    }

    [Theory, InlineData("none"), InlineData("revoked"), InlineData("made up")]
    public async Task Without_a_working_key_every_rpc_and_route_gives_nothing(string kind)
    {
        var key = kind switch
        {
            "revoked" => await RevokedKeyAsync(),
            "made up" => CardioMesh.Access.Secrets.New(),
            _ => null,
        };
        using var api = server.As(key);

        var calls = await Task.WhenAll(Methods.Select(method => CallAsync(api, method, server.Recording)));
        var fetches = await Task.WhenAll((await RoutesAsync(SubjectId)).Select(route => FetchAsync(route, key)));

        Assert.All(calls, outcome => Assert.StartsWith("Unauthenticated The key is missing", outcome));
        Assert.All(
            fetches, outcome => Assert.Matches("^(Unauthorized  .*UNAUTHENTICATED.*|Found /sign-in )$", outcome));
    }

    [Fact]
    public async Task Another_site_cannot_tell_a_subject_from_one_that_does_not_exist_by_any_rpc()
    {
        using var south = server.As((await server.Administrator.NewKeyAsync("site", site: "south")).Secret);
        string[] names =
        [
            server.Subject,
            server.Recording,
            $"{server.Recording}/results/1",
            $"{server.Subject}/corrections/1",
            SubjectId,
        ];

        foreach (var (method, name) in Methods.SelectMany(method => names.Select(name => (method, name))))
        {
            var real = await CallAsync(south, method, name);
            var absent = await CallAsync(south, method, name.Replace(SubjectId, "north-nobody"));

            Assert.Equal((method.Name, absent.Replace("north-nobody", SubjectId)), (method.Name, real));
            Assert.False(
                real.StartsWith("OK", StringComparison.Ordinal) && real.Contains(server.Subject),
                $"{method.Name}: {real}");
        }

        var wholeStudy = Methods.SelectMany(
            method => new[]
            {
                server.Study,
                $"{server.Study}/subjects/-",
            }.Select(name => CallAsync(south, method, name)));
        Assert.All(await Task.WhenAll(wholeStudy), outcome => Assert.DoesNotContain(SubjectId, outcome));
        Assert.Equal(SimulatedSteps.Batches(), await server.Administrator.StoredBatchesAsync(server.Recording));
        Assert.Null((await server.Administrator.GetAsync(server.Recording)).CloseTime);
    }

    [Fact]
    public async Task Another_site_cannot_tell_a_subject_from_one_that_does_not_exist_by_any_route()
    {
        var key = (await server.Administrator.NewKeyAsync("site", site: "south")).Secret;

        foreach (var (real, absent) in (await RoutesAsync(SubjectId)).Zip(await RoutesAsync("north-nobody")))
        {
            var outcome = await FetchAsync(real, key);

            Assert.DoesNotContain(SubjectId, outcome);
            if (real != absent)
            {
                Assert.StartsWith("Forbidden", outcome);
                Assert.Equal(await FetchAsync(absent, key), outcome);
            }
        }
    }

    [Fact]
    public async Task The_same_probes_do_find_the_subject_with_its_own_sites_key()
    {
        var key = (await server.Administrator.NewKeyAsync("site", site: "north")).Secret;
        using var north = server.As(key);

        Assert.Contains(
            server.Subject, await CallAsync(north, Methods.Single(method => method.Name == "Watch"), server.Study));
        Assert.Contains(
            server.Subject, await FetchAsync(
                (await RoutesAsync(SubjectId))
                    .First(route => route.Path.EndsWith("/results/1", StringComparison.Ordinal)), key));
    }

    private static bool IsOpenToAll(RouteEndpoint endpoint) =>
        endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    private static async Task<List<RouteEndpoint>> EndpointsAsync()
    {
        using var folder = new TemporaryFolder();
        await using var app = new Composition(new ServerSettings { DataFolder = folder.Root }).Build();
        var endpoints = ((IEndpointRouteBuilder)app)
            .DataSources.SelectMany(source => source.Endpoints)
            .OfType<RouteEndpoint>();
        // gRPC adds catch-alls that answer UNIMPLEMENTED and nothing else.
        return [.. endpoints.Where(endpoint => !endpoint.RoutePattern.RawText.Contains("unimplemented"))];
    }

    /// <summary>A request with the name in every field that could hold one.</summary>
    private static IMessage RequestNaming(MessageDescriptor type, string name, string study)
    {
        var request = type.Parser.ParseFrom(ByteString.Empty);
        foreach (var field in type.Fields.InDeclarationOrder().Where(field => !field.IsRepeated))
        {
            if (field.FieldType == FieldType.Message && field.MessageType.FindFieldByName("name") is not null)
            {
                field.Accessor.SetValue(request, RequestNaming(field.MessageType, name, study));
            }
            else if (field.FieldType == FieldType.String && NameFields.Contains(field.Name))
            {
                field.Accessor.SetValue(request, field.Name == "parent" && !name.Contains('/') ? study : name);
            }
        }

        return request;
    }

    [GeneratedRegex(@"\{[\w.]+=([^}]*)\}")]
    private static partial Regex RuleVariable();

    [GeneratedRegex(@"\{\**(\w+)[^}]*\}")]
    private static partial Regex PageParameter();

    // Random for each visitor.
    [GeneratedRegex(@"name=""token"" value=""\w+""")]
    private static partial Regex FormToken();

    /// <returns>The status and everything received.</returns>
    private async Task<string> CallAsync(Api api, MethodDescriptor method, string name)
    {
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        var isEndless = method.Name == "Watch" && (name == server.Study || !name.Contains('/'));
        var deadline = DateTime.UtcNow + (isEndless ? EndlessStreamSample : TimeSpan.FromMinutes(1));
        using var call = api.Channel.CreateCallInvoker().AsyncServerStreamingCall(
            new Method<byte[], byte[]>(MethodType.ServerStreaming, method.Service.FullName, method.Name, bytes, bytes),
            null,
            new CallOptions(deadline: deadline),
            RequestNaming(method.InputType, name, server.Study).ToByteArray());
        var received = new StringBuilder();
        try
        {
            await foreach (var message in call.ResponseStream.ReadAllAsync())
            {
                var response = method.OutputType.Parser.ParseFrom(message);
                if (response is V1.IngestResponse { Refusal: { } refusal })
                {
                    return $"Refused {refusal}";
                }

                received.Append(response);
            }

            return $"OK {received}";
        }
        catch (RpcException failure) when (isEndless && failure.StatusCode == StatusCode.DeadlineExceeded)
        {
            return $"Still open {received}";
        }
        catch (RpcException failure)
        {
            return $"{failure.StatusCode} {failure.Status.Detail} {received}";
        }
    }

    /// <summary>Every JSON route of the contract and every page, aimed at one subject.</summary>
    private async Task<List<Route>> RoutesAsync(string subjectId)
    {
        var ids = new Dictionary<string, string>
        {
            ["study"] = server.Study.Split('/')[1],
            ["subject"] = subjectId,
            ["recording"] = "visit",
        };
        var rules = Methods
            .Select(method => method.GetOptions()?.GetExtension(AnnotationsExtensions.Http))
            .OfType<HttpRule>()
            .SelectMany(rule => rule.AdditionalBindings.Prepend(rule))
            .Select(rule => new Route($"{rule.PatternCase}", PathOf(rule, subjectId)));
        var pages = (await EndpointsAsync())
            .Where(endpoint => !IsOpenToAll(endpoint) && endpoint.Metadata.GetMetadata<GrpcMethodMetadata>() is null)
            .SelectMany(endpoint => endpoint.Metadata.GetMetadata<IHttpMethodMetadata>().HttpMethods.Select(verb =>
                new Route(
                    verb, PageParameter().Replace(
                        endpoint.RoutePattern.RawText, found => ids.GetValueOrDefault(found.Groups[1].Value, "1")))));
        return [.. rules, .. pages];
    }

    private string PathOf(HttpRule rule, string subjectId) =>
        RuleVariable().Replace($"{rule.Get}{rule.Post}{rule.Patch}{rule.Put}{rule.Delete}", "$1")
            .Replace("studies/*", server.Study)
            .Replace("subjects/*", $"subjects/{subjectId}")
            .Replace("recordings/*", "recordings/visit")
            .Replace("*", "1");

    private async Task<string> FetchAsync(Route route, string key)
    {
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        http.BaseAddress = server.Process.HttpAddress;
        using var request = new HttpRequestMessage(HttpMethod.Parse(route.Verb), route.Path);
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        request.Content = request.Method == HttpMethod.Get
            ? null
            : new StringContent("{}", Encoding.UTF8, "application/json");
        using var body = new MemoryStream();
        using var sample = new CancellationTokenSource(
            route.Path == $"/v1/{server.Study}:watch" ? EndlessStreamSample : TimeSpan.FromMinutes(1));
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, sample.Token);
            await response.Content.CopyToAsync(body, sample.Token);
            var text = FormToken().Replace(Encoding.UTF8.GetString(body.ToArray()), "");
            return $"{response.StatusCode} {response.Headers.Location} {text}";
        }
        catch (OperationCanceledException)
        {
            return $"{HttpStatusCode.OK}  {Encoding.UTF8.GetString(body.ToArray())}";
        }
    }

    private async Task<string> RevokedKeyAsync()
    {
        var key = await server.Administrator.NewKeyAsync("administrator");
        await server.Administrator.Access.RevokeApiKeyAsync(new() { Name = key.Name }, Api.Call);
        return key.Secret;
    }

    private sealed record Route(string Verb, string Path);
}
