using CardioMesh.Analyses;
using CardioMesh.Analyses.Kinetics;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Client;
using CardioMesh.EndToEnd.Tests.Prediction;
using CardioMesh.V1;
using Grpc.Net.Client;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>The simulated study <c>trial</c>, as far along as a page of the manual takes it to be.</summary>
internal static class ExampleStudy
{
    private const int Subjects = 4;

    public static async Task PrepareAsync(ServerProcess server, string page)
    {
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var client = new CardioMeshClient(channel);
        await Task.WhenAll(
            from number in Enumerable.Range(0, Subjects)
            from visit in Visits(page, number)
            select StoreAsync(client, number, visit.Id, visit.Simulated));
    }

    private static (string Id, DemoVisit Simulated)[] Visits(string page, int subject)
    {
        var random = new Random(subject);
        return page switch
        {
            "docs/statistics.md" =>
            [
                ("visit-1", new StepTestScenario().Simulate(random)),
                ("pre", new PrbsScenario().Simulate(random)),
                ("post", new PrbsScenario().Simulate(random)),
            ],
            "docs/paper.md" =>
                [("pre", new StepTestScenario().Simulate(random)), ("post", new StepTestScenario().Simulate(random))],
            "docs/access.md" or "docs/beats.md" or "docs/export.md" or "docs/prediction.md" =>
                [("walk", new(SimulatedWalks.Of(subject), Rules: [], Truth: 0))],
            _ => [],
        };
    }

    private static async Task StoreAsync(CardioMeshClient client, int number, string id, DemoVisit visit)
    {
        var study = await client.EnsureStudyAsync("trial");
        var enrolled = new Subject { Site = number % 2 == 0 ? "north" : "south", Attributes = new() { Mass = 70 } };
        var subject = await client.EnsureSubjectAsync(study.Name, $"s{number}", enrolled);
        var planned = new Recording { Plan = new() { Rules = { visit.Rules.TakeLast(1) } } };
        var recording = await client.EnsureRecordingAsync(subject.Name, id, planned);
        await using var session = client.OpenSession();
        var writer = await session.ResumeAsync(recording.Name, "simulator");
        await writer.WriteAsync(new() { Channels = { visit.Signals.Channels } });
        await writer.FlushAsync();
        await client.CloseAndWaitAsync(recording.Name);
    }
}
