using CardioMesh.Analyses;
using CardioMesh.Client;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;

namespace CardioMesh.Server.Demo;

/// <summary>A few sites that stream their subjects' simulated visits at the same time, each over one session.</summary>
public sealed class SimulatedStudy(CardioMeshClient client, IReadOnlyList<IDemoScenario> scenarios)
{
    public const string Id = "demo";
    private const int SubjectsPerSite = 2;

    public static IReadOnlyList<string> Sites { get; } = ["north", "south", "west"];

    public async Task<DemoSummary> RunAsync(CancellationToken cancellationToken)
    {
        var design = new Study
        {
            DisplayName = "Demo (simulated data)",
            Sites = { Sites },
            Groups = { "arm-a", "arm-b" },
            Visits = { scenarios.Select(scenario => new StudyVisit { Id = scenario.RecordingId }) },
        };
        var study = await client.EnsureStudyAsync(Id, design, cancellationToken);
        var sites = await Task.WhenAll(Sites.Select((_, index) => RunSiteAsync(study, index, cancellationToken)));
        var summary = new DemoSummary { Warnings = { "All of this data is simulated." } };
        foreach (var visit in sites.SelectMany(visits => visits))
        {
            summary.MergeFrom(visit);
        }

        return summary;
    }

    private async Task<DemoSummary[]> RunSiteAsync(Study study, int site, CancellationToken cancellationToken)
    {
        await using var session = client.OpenSession();
        return await Task.WhenAll(
            from number in Enumerable.Range(site * SubjectsPerSite + 1, SubjectsPerSite)
            from scenario in scenarios
            select RunVisitAsync(session, study, Sites[site], number, scenario, cancellationToken));
    }

    private async Task<DemoSummary> RunVisitAsync(
        IngestSession session,
        Study study,
        string site,
        int number,
        IDemoScenario scenario,
        CancellationToken cancellationToken)
    {
        var visit = scenario.Simulate(new Random(Seed(number, scenario)));
        var enrolled = new Subject { Site = site, Attributes = new() { Group = number % 2 == 0 ? "arm-b" : "arm-a" } };
        var subject = await client.EnsureSubjectAsync(study.Name, $"s{number:00}", enrolled, cancellationToken);
        if (visit.Signals.Subject is { } attributes)
        {
            var request = new UpdateSubjectRequest { Subject = new() { Name = subject.Name, Attributes = attributes } };
            await client.Subjects.UpdateSubjectAsync(request, cancellationToken: cancellationToken);
        }

        var planned = new Recording { Plan = new() { Rules = { visit.Rules } } };
        var recording = await client.EnsureRecordingAsync(
            subject.Name, scenario.RecordingId, planned, cancellationToken);
        var writer = await session.ReplayAsync(recording.Name, "simulator", cancellationToken);
        await Playback.SendAsync(writer, Slicer.Cut(visit.Signals, Settings.Limits), speed: null, cancellationToken);
        var results = await client.CloseAndWaitAsync(recording.Name, cancellationToken);
        return Compare(recording.Name, site, scenario, visit, results);
    }

    private static DemoSummary Compare(
        string recording, string site, IDemoScenario scenario, DemoVisit visit, IReadOnlyList<Result> results)
    {
        // Results are stored as they finish, but the one that saw the most data is the one that fired last.
        var inOrder = results.OrderBy(result => result.HasTriggerTime ? result.TriggerTime : double.MaxValue).ToList();
        var comparison = new DemoComparison
        {
            Recording = recording,
            Site = site,
            Quantity = scenario.Quantity,
            Truth = visit.Truth,
            Fitted = inOrder.Select(scenario.Fitted).LastOrDefault(estimate => estimate is not null),
        };
        var failures = inOrder.Where(result => result.Failure is not null);
        return new DemoSummary
        {
            Results = { inOrder },
            Comparisons = { comparison },
            Warnings = { failures.Select(result => $"{result.Name} failed. {result.Failure.Message}") },
        };
    }

    // The same in every run, which a string's own hash code is not.
    private static int Seed(int subject, IDemoScenario scenario) =>
        $"{subject}/{scenario.RecordingId}".Aggregate(0, (hash, letter) => unchecked(31 * hash + letter));
}
