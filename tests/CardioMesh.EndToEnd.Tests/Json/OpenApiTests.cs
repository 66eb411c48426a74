using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CardioMesh.EndToEnd.Tests.Access;

namespace CardioMesh.EndToEnd.Tests.Json;

[Collection<GuardedServer>]
public sealed class OpenApiTests(GuardedServer server) : IAsyncLifetime
{
    private readonly HttpClient http = new() { BaseAddress = server.Process.HttpAddress };
    private JsonNode document;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private IEnumerable<(string Path, string Verb, JsonNode Operation)> Operations =>
        document["paths"].AsObject()
            .SelectMany(path => path.Value.AsObject().Select(verb => (path.Key, verb.Key, verb.Value)));

    public async ValueTask InitializeAsync()
    {
        http.DefaultRequestHeaders.Authorization = new("Bearer", GuardedServer.AdministratorKey);
        document = JsonNode.Parse(await http.GetStringAsync("/openapi/v1.json", Cancellation));
    }

    [Theory, InlineData("service", HttpStatusCode.OK), InlineData(null, HttpStatusCode.Unauthorized)]
    public async Task It_takes_a_key_of_any_role(string? role, HttpStatusCode expected)
    {
        http.DefaultRequestHeaders.Authorization =
            role is null ? null : new("Bearer", (await server.Administrator.NewKeyAsync(role)).Secret);

        using var response = await http.GetAsync("/openapi/v1.json", Cancellation);

        Assert.Equal(expected, response.StatusCode);
    }

    [Fact]
    public void It_has_one_operation_for_each_route_of_the_protos()
    {
        var protos = Directory.GetFiles(Repository.PathOf("protos/cardiomesh/v1")).Select(File.ReadAllText);
        var declared = Regex.Matches(string.Concat(protos), @"\b(get|post|patch|put|delete): ""(.*?)""")
            .Select(rule => $"{rule.Groups[1]} {Regex.Replace(rule.Groups[2].Value, @"\{[\w.]+=|\}", "")}");
        var described = Operations.Select(each => $"{each.Verb} {Regex.Replace(each.Path, "{.*?}", "*")}");

        Assert.Equal(declared.Order(), described.Order());
        Assert.Distinct(Operations.Select(each => $"{each.Operation["operationId"]}"));
    }

    [Fact]
    public void It_has_the_comments_of_methods_parameters_and_fields()
    {
        var append = document["paths"]["/v1/studies/{study}/subjects/{subject}/recordings/{recording}:appendBatch"];
        var create = document["paths"]["/v1/studies"]["post"]["parameters"].AsArray();
        var times = document["components"]["schemas"]["cardiomesh.v1.Signal"]["properties"]["times"];

        Assert.StartsWith("Stores one batch with the same guarantees", $"{append["post"]["description"]}");
        Assert.Equal(["studyId", "requestId"], create.Select(parameter => $"{parameter["name"]}"));
        Assert.All(create, parameter => Assert.NotEmpty($"{parameter["description"]}"));
        Assert.StartsWith("Seconds from the recording's start, one for each value.", $"{times["description"]}");
    }

    [Theory]
    [InlineData("/v1/studies/{study}")]
    [InlineData("/v1/studies/{study}/results")]
    [InlineData("/v1/studies/{study}/subjects/{subject}/recordings/{recording}")]
    [InlineData("/v1/apiKeys")]
    [InlineData("/v1/statistics:sampleSize")]
    public async Task An_answer_fits_its_schema(string path)
    {
        var ids = server.Recording.Split('/');
        using var response = await http.GetAsync(
            path.Replace("{study}", ids[1]).Replace("{subject}", ids[3]).Replace("{recording}", ids[5]), Cancellation);

        var described = document["paths"][path]["get"]["responses"][response.IsSuccessStatusCode ? "200" : "default"];
        AssertFits(
            described["content"]["application/json"]["schema"],
            JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation)));
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    private void AssertFits(JsonNode schema, JsonNode value)
    {
        schema = schema["$ref"] is { } name ? document["components"]["schemas"][$"{name}".Split('/')[^1]] : schema;
        var type = value.GetValueKind() is JsonValueKind.True or JsonValueKind.False
            ? "boolean"
            : $"{value.GetValueKind()}".ToLowerInvariant();
        Assert.Equal((value.GetPath(), $"{schema["type"]}".Replace("integer", "number")), (value.GetPath(), type));
        if (value is JsonArray elements)
        {
            Assert.All(elements, element => AssertFits(schema["items"], element));
        }
        else if (value is JsonObject fields && !fields.ContainsKey("@type"))
        {
            Assert.All(fields, field =>
                AssertFits(schema["additionalProperties"] ?? schema["properties"][field.Key], field.Value));
        }
    }
}
