using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using CardioMesh.EndToEnd.Tests.Mesh;
using CsCheck;

namespace CardioMesh.EndToEnd.Tests.Json;

[Collection<SharedServer>]
public sealed class UnknownInputTests(ServerProcess server) : IDisposable
{
    private const string Study = """
        {"displayName": "Trial", "plan": {"rules": [
          {"id": "on", "analysis": {"kinetics": {"onsets": [120]}}},
          {"id": "off", "analysis": {"kinetics": {"onsets": [480]}}}]}}
        """;

    private static readonly string[] Places =
        ["", "plan.", "plan.rules[0].", "plan.rules[1].analysis.", "plan.rules[1].analysis.kinetics."];

    // No field's name starts with a tilde, so these are unknown wherever they stand.
    private static readonly Gen<string> UnknownName =
        Gen.OneOf(Gen.Int[0, 0x7F], Gen.Int[0x80, 0xD7FF], Gen.Int[0x10000, 0x10FFFF])
            .Select(char.ConvertFromUtf32).Array[0, 6].Select(characters => $"~{string.Concat(characters)}");

    private readonly HttpClient http = new() { BaseAddress = server.HttpAddress };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("/v1/studies?page_size=1&pageToken=", null, null)]
    [InlineData("/v1/studies?pagesize=1", null, "unknown query parameter pagesize")]
    [InlineData("/v1/studies/a/results?parent=studies/b", null, "unknown query parameter parent")]
    [InlineData("/v1/studies?study.display_name=a", "{}", "unknown query parameter study.display_name")]
    [InlineData("/v1/kinetics:fit?options.model=mono", "{}", "unknown query parameter options.model")]
    [InlineData("/v1/studies", """{"display_name": "a", "createTime": "2020-01-01T00:00:00Z", "plan": null}""", null)]
    [InlineData("/v1/studies", """{"displ\u0061yName": "a", "DisplayName": "a"}""", "unknown field DisplayName")]
    [InlineData("/v1/studies?a", """{"b": {"c": 1}}""", "unknown query parameter a, unknown field b")]
    [InlineData("/v1/studies", """{"plan": {"rules": [{}, {"a": 1}, {"a": 2}]}}""", "unknown field plan.rules[1].a")]
    [InlineData("/v1/studies", """{"a": 1, "plan": """, "unknown field a")]
    [InlineData("/v1/kinetics:fit", """{"options": {"onsets": [], "onsets": ["1", 2]}, "a": 1}""", "unknown field a")]
    [InlineData("/v1/studies", """{"a,\r\né": 1}""", "unknown field a%2C%0D%0A%C3%A9")]
    public async Task The_header_names_what_fills_no_field(string path, string? body, string? expected)
    {
        using var response = await (body is null ? http.GetAsync(path, Cancellation) : PostAsync(path, body));

        Assert.Equal(expected, WarningOf(response));
    }

    [Theory, InlineData("utf-8"), InlineData("utf-16")]
    public async Task A_body_with_a_byte_order_mark_is_read_in_its_charset(string charset)
    {
        using var body = new StringContent("\uFEFF{\"é\": 1}", Encoding.GetEncoding(charset), "application/json");

        using var response = await http.PostAsync($"/v1/studies?study_id={Api.NewId()}", body, Cancellation);

        Assert.Equal((HttpStatusCode.OK, "unknown field %C3%A9"), (response.StatusCode, WarningOf(response)));
    }

    [Fact]
    public Task Any_unknown_name_anywhere_is_named_and_changes_nothing() =>
        Gen.Select(UnknownName, UnknownName, Gen.OneOf(Places), Gen.OneOf("1", "null", """[{"id": {}}]"""))
            .Array[100].SampleAsync(
                async cases =>
                {
                    var (expected, _) = await CreateAsync("", Study);
                    foreach (var (parameter, field, place, value) in cases)
                    {
                        var study = JsonNode.Parse(Study);
                        NodeAt(study, place)[field] = JsonNode.Parse(value);

                        var (plan, warning) = await CreateAsync($"&{Uri.EscapeDataString(parameter)}=1", $"{study}");

                        Assert.Equal(expected, plan);
                        Assert.Matches(@"\A[ -~]+\z", warning);
                        Assert.Equal(
                            [$"unknown query parameter {parameter}", $"unknown field {place}{field}"],
                            warning.Split(", ").Select(Uri.UnescapeDataString));
                    }
                },
                seed: "0000000000a1",
                iter: 1);

    [Fact]
    public async Task The_header_stays_small_however_many_and_long_the_names()
    {
        var fields = Enumerable.Range(0, 500).Select(index => $"\"{index}{new string('é', 5000)}\": 1");

        var (_, warning) = await CreateAsync("", $"{{{string.Join(',', fields)}}}");

        Assert.InRange(warning.Length, 1000, 2000);
        Assert.StartsWith("unknown field 0%C3%A9", warning);
        Assert.EndsWith("..., and more", warning);
    }

    [Fact]
    public async Task A_large_batch_is_stored_whole_and_a_field_at_its_end_is_named()
    {
        using var api = new Api(server.GrpcAddress);
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync());
        var values = Enumerable.Range(0, 100_000).Select(index => 100 + Math.Sin(index)).ToList();
        var channel = $$"""{"name": "bp", "regular": {"rate": 100}, "values": [{{string.Join(',', values)}}], "x":1}""";

        using var response = await PostAsync(
            $"/v1/{recording}:appendBatch", $$"""{"source": "cuff", "sequence": 1, "channels": [{{channel}}]}""");

        Assert.Equal("unknown field channels[0].x", WarningOf(response));
        Assert.Equal(values, (await api.StoredBatchesAsync(recording)).Single().Channels.Single().Values);
    }

    public void Dispose() => http.Dispose();

    private static string WarningOf(HttpResponseMessage response) =>
        response.Headers.TryGetValues("cardiomesh-warning", out var values) ? values.Single() : null;

    private static JsonNode NodeAt(JsonNode root, string place) =>
        place.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(root, (node, step) => int.TryParse(step, out var index) ? node[index] : node[step]);

    private async Task<HttpResponseMessage> PostAsync(string path, string json)
    {
        using var body = new StringContent(json, Encoding.UTF8, "application/json");
        return await http.PostAsync(path, body, Cancellation);
    }

    private async Task<(string Plan, string Warning)> CreateAsync(string query, string study)
    {
        using var response = await PostAsync($"/v1/studies?study_id={Api.NewId()}{query}", study);
        var created = await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync(Cancellation);
        return ($"{JsonNode.Parse(created)["plan"]}", WarningOf(response));
    }
}
