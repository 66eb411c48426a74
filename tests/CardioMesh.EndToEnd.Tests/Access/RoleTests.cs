using System.Security.Cryptography;
using CardioMesh.EndToEnd.Tests.Mesh;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.IdentityModel.Tokens;

namespace CardioMesh.EndToEnd.Tests.Access;

[Collection<GuardedServer>]
public sealed class RoleTests(GuardedServer server)
{
    private static readonly Dictionary<string, Action<SecurityTokenDescriptor>> Spoilers = new()
    {
        ["expired"] = token => token.Expires = DateTime.UtcNow.AddHours(-1),
        ["for another audience"] = token => token.Audience = "other",
        ["of another issuer"] = token => token.Issuer = "other",
        ["unsigned"] = token => token.SigningCredentials = null,
        ["signed by another"] = token =>
            token.SigningCredentials = new(new RsaSecurityKey(RSA.Create(2048)) { KeyId = "one" }, "RS256"),
        ["without a role"] = token => token.Claims.Remove("cardiomesh_role"),
        ["of a site without its id"] = token => token.Claims.Remove("cardiomesh_site"),
    };

    private Api Administrator => server.Administrator;

    [Theory]
    [InlineData("administrator", false, "", "analyse read write administer")]
    [InlineData("site", false, "north", "analyse read write")]
    [InlineData("site", false, "south", "analyse")]
    [InlineData("site", true, "north", "analyse read write")]
    [InlineData("analyst", true, "", "analyse read")]
    [InlineData("service", false, "", "analyse")]
    public async Task A_role_may_do_just_what_it_is_for(string role, bool isForTheStudy, string site, string expected)
    {
        var key = await Administrator.NewKeyAsync(role, isForTheStudy ? server.Study : "", site);

        Assert.Equal(expected, await AbilitiesAsync(key.Secret));
    }

    [Theory, InlineData("analyst", ""), InlineData("site", "north")]
    public async Task A_key_for_one_study_sees_no_other(string role, string site)
    {
        var other = await Administrator.NewStudyAsync();
        var key = await Administrator.NewKeyAsync(role, other, site);
        using var api = server.As(key.Secret);

        Assert.Equal("analyse", await AbilitiesAsync(key.Secret));
        Assert.Equal(
            [other], (await api.Studies.ListStudiesAsync(new(), Api.Call)).Studies.Select(study => study.Name));
    }

    [Fact]
    public async Task Another_studys_model_is_out_of_reach_of_a_call_and_of_a_rule()
    {
        using var north = server.As((await Administrator.NewKeyAsync("site", server.Study, "north")).Secret);
        var options = new PredictionOptions { Model = "studies/other/models/m/versions/1" };
        var rule = new Rule { Id = "vo2", Analysis = new() { Prediction = options } };
        var prediction = new PredictionService.PredictionServiceClient(north.Channel);

        var call = await Api.RefusalOf(prediction.PredictVo2Async(new() { Options = options }, Api.Call));
        var planned = await Api.RefusalOf(
            north.Recordings.SetRecordingRuleAsync(new() { Name = server.Recording, Rule = rule }, Api.Call));

        Assert.Equal(("PERMISSION_DENIED", "BAD_OPTION"), (call.Reason, planned.Reason));
    }

    [Fact]
    public async Task A_token_of_the_oidc_provider_is_as_good_as_a_key() =>
        Assert.Equal("analyse read write", await AbilitiesAsync(server.Provider.Token("north")));

    [Fact]
    public async Task A_token_with_any_flaw_is_refused()
    {
        foreach (var (flaw, spoil) in Spoilers)
        {
            using var api = server.As(server.Provider.Token("north", spoil));
            var (code, _) = await Api.RefusalOf(
                api.Subjects.GetSubjectAsync(new() { Name = server.Subject }, Api.Call));
            Assert.Equal((flaw, StatusCode.Unauthenticated), (flaw, code));
        }
    }

    [Theory]
    [InlineData("south-7", "", true)]
    [InlineData("p7", "", false)]
    [InlineData("south-east-7", "", false)]
    [InlineData("south-8", "north", false)]
    public async Task A_site_enrols_only_at_itself_and_under_its_own_ids(string id, string site, bool isAllowed)
    {
        using var south = server.As((await Administrator.NewKeyAsync("site", site: "south")).Secret);

        var call = south.Subjects.CreateSubjectAsync(
            new() { Parent = server.Study, SubjectId = id, Subject = new() { Site = site } }, Api.Call);

        Assert.Equal(
            isAllowed ? "south" : "PERMISSION_DENIED",
            isAllowed ? (await call).Site : (await Api.RefusalOf(call)).Reason);
    }

    [Fact]
    public async Task Revoking_a_key_ends_its_open_streams()
    {
        var key = await Administrator.NewKeyAsync("site", site: "west");
        using var west = server.As(key.Secret);
        using var ingest = west.Ingest.Ingest(Api.Call);
        using var watch = west.Watch.Watch(new() { Parent = server.Study }, Api.Call);
        await Task.WhenAll(ingest.ResponseHeadersAsync, watch.ResponseHeadersAsync);

        await Administrator.Access.RevokeApiKeyAsync(new() { Name = key.Name }, Api.Call);

        Assert.Equal(
            StatusCode.Unauthenticated,
            (await Assert.ThrowsAsync<RpcException>(ingest.ResponseStream.MoveNext)).StatusCode);
        Assert.Equal(
            StatusCode.Unauthenticated,
            (await Assert.ThrowsAsync<RpcException>(watch.ResponseStream.MoveNext)).StatusCode);
    }

    [Fact]
    public async Task An_erased_subject_is_gone_for_its_sender_too_and_the_audit_log_says_who_did_what()
    {
        var recording = await Administrator.NewRecordingAsync(server.Study, "east");
        var subject = recording[..recording.IndexOf("/recordings", StringComparison.Ordinal)];
        var key = await Administrator.NewKeyAsync("site", site: "east");
        using var east = server.As(key.Secret);
        await east.SendAsync(recording, SimulatedSteps.Batches()[..10]);
        Assert.NotEmpty(await east.SettledResultsAsync(recording));
        await east.StoredBatchesAsync(recording);

        await Administrator.Subjects.EraseSubjectAsync(new() { Name = subject }, Api.Call);

        Assert.NotNull((await east.SendAsync(recording, SimulatedSteps.Batches()[10]))[0].Refusal);
        Assert.Empty((await east.Results.ListResultsAsync(new() { Parent = server.Study }, Api.Call)).Results);
        var audit =
            (await Administrator.Access.ListAuditEntriesAsync(new() { PageSize = 1000 }, Api.Call)).AuditEntries;
        Assert.Equal(
            [
                ("configured-administrator", "create-key", key.Name),
                (key.Name, "export", recording),
                ("configured-administrator", "erase-subject", subject),
            ],
            audit.TakeLast(3).Select(entry => (entry.Caller, entry.Action, entry.Resource)));
    }

    private static async Task<bool> IsLetInAsync<T>(AsyncUnaryCall<T> call) =>
        await Record.ExceptionAsync(() => call.ResponseAsync)
            is not RpcException { StatusCode: StatusCode.PermissionDenied or StatusCode.Unauthenticated };

    private async Task<string> AbilitiesAsync(string key)
    {
        using var api = server.As(key);
        var repeat = new AppendBatchRequest { Recording = server.Recording, Batch = SimulatedSteps.Batches()[0] };
        var kinetics = new KineticsService.KineticsServiceClient(api.Channel);
        (string Name, bool IsLetIn)[] abilities =
        [
            ("analyse", await IsLetInAsync(kinetics.FitKineticsAsync(new(), Api.Call))),
            ("read", await IsLetInAsync(api.Results.ListResultsAsync(new() { Parent = server.Recording }, Api.Call))),
            ("write", await IsLetInAsync(api.Ingest.AppendBatchAsync(repeat, Api.Call))),
            ("administer", await IsLetInAsync(api.Access.ListApiKeysAsync(new(), Api.Call))),
        ];
        return string.Join(' ', abilities.Where(ability => ability.IsLetIn).Select(ability => ability.Name));
    }
}
