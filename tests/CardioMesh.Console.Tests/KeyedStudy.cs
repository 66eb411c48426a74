using CardioMesh.Client;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.Web.Tests;

/// <summary>A server with keys, and a study of two sites in which all free text is markup.</summary>
public sealed class KeyedStudy : IAsyncLifetime
{
    public const string Markup = "</title></text><i id=\"planted\">&amp;</i>";

    public const string AdministratorKey = "an-administrator-key-for-these-tests-alone";

    private readonly ServerProcess server =
        new() { Environment = { ["CARDIOMESH_Access__AdministratorKey"] = AdministratorKey } };

    public Uri Address => server.HttpAddress;

    public string NorthKey { get; private set; }

    public string AnalystKey { get; private set; }

    public async ValueTask InitializeAsync()
    {
        await server.StartAsync();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var client = new CardioMeshClient(channel, new() { Key = AdministratorKey });
        await client.EnsureStudyAsync("other", new() { DisplayName = "Another study" });
        var study = await client.EnsureStudyAsync("trial", new() { DisplayName = Markup });
        await VisitAsync(client, study, "north");
        await VisitAsync(client, study, "south");

        var access = new AccessService.AccessServiceClient(client.Invoker);
        NorthKey = (
            await access.CreateApiKeyAsync(
                new() { ApiKey = new() { Role = "site", Study = "trial", Site = "north" } })).Secret;
        AnalystKey =
            (await access.CreateApiKeyAsync(new() { ApiKey = new() { Role = "analyst", Study = "trial" } })).Secret;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    /// <summary>A step test with a gap of a minute, and one rule that fits it and one that fails.</summary>
    private static async Task VisitAsync(CardioMeshClient client, Study study, string site)
    {
        var subject = await client.EnsureSubjectAsync(
            study.Name, $"{site}-1", new() { Site = site, Attributes = new() { Group = Markup } });
        var plan = new Plan { Rules = { RuleOf("fit", onset: 120), RuleOf("late", onset: 5000) } };
        var recording = await client.EnsureRecordingAsync(subject.Name, "visit", new() { Plan = plan });
        var times = Enumerable.Range(0, 180).Select(breath => 2.0 * breath).Append(420).ToList();
        var values = times.Select(
            time => 2300 - 1500 * Math.Exp(-Math.Max(0, time - 135) / 25) + 20 * Math.Sin(time * time));

        await using var session = client.OpenSession();
        var writer = await session.ReplayAsync(recording.Name, "cart");
        await writer.WriteAsync(new Batch
        {
            Channels =
            {
                new Signal { Name = "vo2", Times = { times }, Values = { values } },
                new Signal { Name = "custom", Unit = "<i>", Times = { 1 }, Values = { 1 } },
            },
            Markers = { new Marker { Time = 10, Label = Markup } },
        });
        await writer.FlushAsync();
        await client.CloseAndWaitAsync(recording.Name);
    }

    private static Rule RuleOf(string id, double onset) =>
        new() { Id = id, Analysis = new() { Kinetics = new() { Onsets = { onset } } } };
}
