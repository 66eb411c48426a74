using System.Net;
using System.Net.Http.Headers;
using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.EndToEnd.Tests.Access;

[Collection<GuardedServer>]
public sealed class AuthenticationTests(GuardedServer server)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("key", HttpStatusCode.SeeOther, HttpStatusCode.OK)]
    [InlineData("token", HttpStatusCode.SeeOther, HttpStatusCode.OK)]
    [InlineData("token without a subject", HttpStatusCode.OK, HttpStatusCode.Found)]
    [InlineData("token for two studies", HttpStatusCode.OK, HttpStatusCode.Found)]
    [InlineData("wrong\r\nkey é", HttpStatusCode.OK, HttpStatusCode.Found)]
    public async Task Signing_in_opens_the_pages_to_a_good_credential_and_never_the_api(
        string kind, HttpStatusCode signIn, HttpStatusCode page)
    {
        var credential = kind switch
        {
            "key" => (await server.Administrator.NewKeyAsync("site", site: "north")).Secret,
            "token" => server.Provider.Token("north"),
            "token without a subject" => server.Provider.Token("north", token => token.Claims.Remove("sub")),
            "token for two studies" =>
                server.Provider.Token("north", token => token.Claims["cardiomesh_study"] = new[] { "a", "b" }),
            _ => kind,
        };
        using var handler = new SocketsHttpHandler { AllowAutoRedirect = false };
        using var browser = new HttpClient(handler) { BaseAddress = server.Process.HttpAddress };
        await browser.GetStringAsync("/sign-in", Cancellation);
        var formToken = Assert.Single(handler.CookieContainer.GetAllCookies()).Value;
        using var form = new FormUrlEncodedContent([new("key", credential), new("token", formToken)]);

        using var posted = await browser.PostAsync("/sign-in", form, Cancellation);
        using var shown = await browser.GetAsync($"/{server.Subject}", Cancellation);
        using var called = await browser.GetAsync($"/v1/{server.Subject}", Cancellation);

        Assert.Equal((signIn, page), (posted.StatusCode, shown.StatusCode));
        Assert.Equal((HttpStatusCode.Unauthorized, "Bearer"), (called.StatusCode, $"{called.Headers.WwwAuthenticate}"));
    }

    [Fact]
    public async Task A_stream_ends_when_its_token_expires()
    {
        // A token is honoured for 30 seconds past its end, for clocks that differ.
        var expiry = DateTime.UtcNow.AddSeconds(-22);
        using var api = server.As(server.Provider.Token("east", token => token.Expires = expiry));
        using var ingest = api.Ingest.Ingest(Api.Call);
        await ingest.RequestStream.WriteAsync(new(), Cancellation);
        Assert.True(await ingest.ResponseStream.MoveNext(Cancellation));

        var end = await Assert.ThrowsAsync<RpcException>(ingest.ResponseStream.MoveNext);

        Assert.Equal(StatusCode.Unauthenticated, end.StatusCode);
    }

    [Fact]
    public async Task A_client_with_a_source_of_tokens_goes_on_writing_when_one_runs_out()
    {
        var expiry = DateTime.UtcNow.AddSeconds(-24);
        var (brief, fresh) =
            (server.Provider.Token("north", token => token.Expires = expiry), server.Provider.Token("north"));
        var recording = await server.Administrator.NewRecordingAsync(server.Study, "north");
        using var line = server.As(null);
        var current = brief;
        await using var session = new CardioMeshClient(line.Channel, new() { KeySource = () => current }).OpenSession();
        var writer = await session.ResumeAsync(recording, "cart", Cancellation);

        for (var second = 0; DateTime.UtcNow < expiry.AddSeconds(32); second++)
        {
            await writer.WriteAsync(
                new() { Channels = { new Signal { Name = "hr", Times = { second }, Values = { 60 } } } }, Cancellation);
            await writer.FlushAsync(Cancellation);
            current = fresh;
            await Task.Delay(200, Cancellation);
        }

        Assert.Equal(writer.LastStoredSequence, (await server.Administrator.StoredBatchesAsync(recording)).Count);
    }

    [Fact]
    public async Task A_command_reads_its_key_from_a_file_and_gives_up_on_a_wrong_one()
    {
        using var folder = new TemporaryFolder();
        var start = CommandLine.StartInfo("studies", "list", "--server", server.Process.Url);
        start.Environment["CARDIOMESH_KEY_FILE"] = folder.Write("key", $"{GuardedServer.AdministratorKey}\n");
        Assert.Contains(server.Study.Split('/')[1], (await ChildProcess.RunAsync(start)).Succeeded());

        folder.Write("key", "wrong");

        Assert.Contains("missing, wrong or revoked", (await ChildProcess.RunAsync(start)).Error);
    }

    [Theory]
    [InlineData("expired", "has expired"), InlineData("audience", "meant for another service")]
    [InlineData("issuer", "does not come from"), InlineData("role", "cardiomesh_role")]
    public async Task A_refused_token_is_told_its_own_fault(string fault, string words)
    {
        using var api = server.As(server.Provider.Token("north", token => _ = fault switch
        {
            "expired" => token.Expires = DateTime.UtcNow.AddMinutes(-5),
            "audience" => token.Audience = "calendar",
            "issuer" => token.Issuer = "https://other.example",
            _ => (object)token.Claims.Remove("cardiomesh_role"),
        }));

        var refused =
            await Assert.ThrowsAsync<RpcException>(() => api.Studies.ListStudiesAsync(new(), Api.Call).ResponseAsync);

        Assert.Equal((StatusCode.Unauthenticated, true), (refused.StatusCode, refused.Status.Detail.Contains(words)));
    }

    [Fact]
    public async Task A_provider_that_cannot_be_reached_is_not_blamed_on_the_token()
    {
        await using var process = new ServerProcess
        {
            Environment = { ["CARDIOMESH_Access__OidcAuthority"] = $"http://127.0.0.1:{FreePort.Next()}" },
        };
        await process.StartAsync();
        using var api = new Api(process.GrpcAddress, server.Provider.Token("north"));

        var refused =
            await Assert.ThrowsAsync<RpcException>(() => api.Studies.ListStudiesAsync(new(), Api.Call).ResponseAsync);

        Assert.Equal(
            (StatusCode.Unavailable, true), (refused.StatusCode, refused.Status.Detail.Contains("cannot reach")));
    }

    [Theory]
    [InlineData("GET", "/no/such/page", null, HttpStatusCode.Unauthorized)]
    [InlineData("GET", "/no/such/page", "service", HttpStatusCode.NotFound)]
    [InlineData("PUT", "/v1/studies/a/subjects", "service", HttpStatusCode.Forbidden)]
    [InlineData("PUT", "/v1/studies/a/subjects", "administrator", HttpStatusCode.MethodNotAllowed)]
    public async Task A_request_that_matches_no_route_is_told_so_only_with_a_key(
        string verb, string path, string? role, HttpStatusCode expected)
    {
        using var http = new HttpClient { BaseAddress = server.Process.HttpAddress };
        using var request = new HttpRequestMessage(HttpMethod.Parse(verb), path);
        request.Headers.Authorization = role is null
            ? null
            : new AuthenticationHeaderValue("Bearer", (await server.Administrator.NewKeyAsync(role)).Secret);

        using var response = await http.SendAsync(request, Cancellation);

        Assert.Equal(expected, response.StatusCode);
    }

    [Theory, InlineData("cardiomesh.v1.StudyService"), InlineData("cardiomesh.v1.LaterService")]
    public async Task A_method_of_a_later_release_is_unimplemented(string service)
    {
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);
        var method = new Method<byte[], byte[]>(MethodType.Unary, service, "Later", bytes, bytes);

        var failure = await Assert.ThrowsAsync<RpcException>(() =>
            server.Administrator.Channel.CreateCallInvoker().AsyncUnaryCall(method, null, Api.Call, []).ResponseAsync);

        Assert.Equal(StatusCode.Unimplemented, failure.StatusCode);
    }

    [Theory, InlineData("analyst", true), InlineData("analyst", false), InlineData("service", false)]
    public async Task A_stored_model_is_looked_up_only_for_a_reader_of_its_study(string role, bool isOwnStudy)
    {
        var key = await server.Administrator.NewKeyAsync(role, role == "analyst" ? server.Study : "");
        using var api = server.As(key.Secret);
        var model = $"{(isOwnStudy ? server.Study : "studies/other")}/models/m/versions/1";
        var prediction = new PredictionService.PredictionServiceClient(api.Channel);

        var (code, _) = await Api.RefusalOf(
            prediction.PredictVo2Async(new() { Options = new() { Model = model } }, Api.Call));

        Assert.Equal(isOwnStudy ? StatusCode.NotFound : StatusCode.PermissionDenied, code);
    }

    [Fact]
    public async Task A_server_writes_nothing_to_the_home_folder()
    {
        using var home = new TemporaryFolder();
        await using var process = new ServerProcess
        {
            Environment = { ["HOME"] = home.Root, ["CARDIOMESH_Access__OidcAuthority"] = server.Provider.Address },
        };
        await process.StartAsync();
        using var api = new Api(process.GrpcAddress, server.Provider.Token("north"));

        await api.Studies.ListStudiesAsync(new(), Api.Call);

        Assert.Empty(Directory.GetFileSystemEntries(home.Root));
    }
}
