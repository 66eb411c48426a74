using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;

namespace CardioMesh.EndToEnd.Tests.Mesh;

[Collection<SharedServer>]
public sealed class ResourceTests(ServerProcess server) : IDisposable
{
    private readonly Api api = new(server.GrpcAddress);
    private readonly HttpClient http = new() { BaseAddress = server.HttpAddress };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        api.Dispose();
        http.Dispose();
    }

    [Fact]
    public async Task Creation_can_be_repeated_only_with_its_request_id()
    {
        var request = new CreateStudyRequest { StudyId = Api.NewId(), RequestId = "first" };
        var study = await api.Studies.CreateStudyAsync(request, Api.Call);

        Assert.Equal(study, await api.Studies.CreateStudyAsync(request, Api.Call));
        var other = api.Studies.CreateStudyAsync(new CreateStudyRequest(request) { RequestId = "second" }, Api.Call);
        Assert.Equal((StatusCode.AlreadyExists, "ALREADY_EXISTS"), await Api.RefusalOf(other));
    }

    [Theory]
    [InlineData(""), InlineData(".."), InlineData("a/b"), InlineData("a b"), InlineData("=1"), InlineData("a\n")]
    public async Task An_id_that_is_unsafe_in_a_path_is_refused(string id) =>
        Assert.Equal(
            (StatusCode.InvalidArgument, "BAD_OPTION"),
            await Api.RefusalOf(api.Studies.CreateStudyAsync(new() { StudyId = id }, Api.Call)));

    [Fact]
    public async Task Listing_under_a_missing_study_is_not_an_empty_list() =>
        Assert.Equal(
            (StatusCode.NotFound, "NOT_FOUND"),
            await Api.RefusalOf(api.Subjects.ListSubjectsAsync(new() { Parent = "studies/none" }, Api.Call)));

    [Fact]
    public async Task Pages_hold_each_subject_of_the_study_once_and_in_order()
    {
        var study = await api.NewStudyAsync();
        var neighbour = await api.Studies.CreateStudyAsync(new() { StudyId = $"{study.Split('/')[1]}-2" }, Api.Call);
        await api.NewRecordingAsync(neighbour.Name);
        foreach (var id in new[] { "p3", "P2", "p1", "p10", "p1.a" })
        {
            await api.Subjects.CreateSubjectAsync(new() { Parent = study, SubjectId = id }, Api.Call);
        }

        var pages = new List<string[]>();
        var token = "";
        do
        {
            var page = await api.Subjects.ListSubjectsAsync(
                new() { Parent = study, PageSize = 2, PageToken = token }, Api.Call);
            pages.Add([.. page.Subjects.Select(subject => subject.Name.Split('/')[^1])]);
            token = page.NextPageToken;
        }
        while (token.Length > 0);

        Assert.Equal([["P2", "p1"], ["p1.a", "p10"], ["p3"]], pages);
    }

    [Fact]
    public async Task An_update_changes_the_masked_fields_alone()
    {
        var subject = await api.Subjects.CreateSubjectAsync(
            new()
            {
                Parent = await api.NewStudyAsync(),
                SubjectId = "p",
                Subject = new() { Attributes = new() { Mass = 70, Age = 30, Group = "a" } },
            },
            Api.Call);
        var update = new Subject { Name = subject.Name, Attributes = new() { Mass = 68, Group = "b" } };

        var changed = await api.Subjects.UpdateSubjectAsync(
            new() { Subject = update, UpdateMask = FieldMask.FromString("attributes.mass,attributes.age") }, Api.Call);

        Assert.Equal(new SubjectAttributes { Mass = 68, Group = "a" }, changed.Attributes);
        var moved = api.Subjects.UpdateSubjectAsync(
            new() { Subject = update, UpdateMask = FieldMask.FromString("site") }, Api.Call);
        Assert.Equal((StatusCode.InvalidArgument, "BAD_OPTION"), await Api.RefusalOf(moved));
    }

    [Fact]
    public async Task The_same_calls_work_as_json_over_http()
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync());
        var batch = JsonNode.Parse(
            """{"source": "watch", "sequence": 1, "channels": [{"name": "hr", "times": [1], "values": [61]}]}""");

        using var stored = await http.PostAsJsonAsync($"/v1/{recording}:appendBatch", batch, Token);
        batch["sequence"] = 5;
        using var refused = await http.PostAsJsonAsync($"/v1/{recording}:appendBatch", batch, Token);

        Assert.Equal(HttpStatusCode.OK, stored.StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        Assert.Equal(
            "SEQUENCE_GAP", (string)(await refused.Content.ReadFromJsonAsync<JsonNode>(Token))["details"][0]["reason"]);
        Assert.Equal(
            "bpm", (string)(
                await http.GetFromJsonAsync<JsonNode>($"/v1/{recording}", Token))["sources"][0]["channels"][0]["unit"]);
    }

    [Fact]
    public async Task Health_and_reflection_are_on()
    {
        var health = await new Health.HealthClient(api.Channel).CheckAsync(new(), Api.Call);
        using var reflection = new ServerReflection.ServerReflectionClient(api.Channel).ServerReflectionInfo(Api.Call);
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" }, Token);
        await reflection.ResponseStream.MoveNext(Token);

        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        Assert.Equal("Healthy", await http.GetStringAsync("/healthz/live", Token));
        Assert.Contains(
            "cardiomesh.v1.KineticsService",
            reflection.ResponseStream.Current.ListServicesResponse.Service.Select(service => service.Name));
    }

    [Fact]
    public async Task Metrics_count_batches_and_name_no_subject()
    {
        var recording = await api.NewRecordingAsync(await api.NewStudyAsync());
        await api.SendAsync(recording, SimulatedSteps.Batches());
        await http.GetStringAsync($"/v1/{recording}", Token);

        var metrics = await http.GetStringAsync("/metrics", Token);

        Assert.Matches("cardiomesh_ingest_batches_total{.*outcome=\"stored\".*} [1-9]", metrics);
        Assert.DoesNotContain(recording.Split('/')[3], metrics);
    }
}
