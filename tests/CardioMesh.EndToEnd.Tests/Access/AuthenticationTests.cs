using System.Net;
using System.Net.Http.Headers;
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
