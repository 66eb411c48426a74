using CardioMesh.Analyses.Kinetics;
using CardioMesh.Client;
using CardioMesh.Core.Results;
using CardioMesh.Transfer.Streaming;
using CardioMesh.V1;

namespace CardioMesh.Server.Demo;

/// <summary>
/// Takes the simulated study on to a second step test and some reviewing, so that its grid has every state.
/// </summary>
public sealed class StudyInProgress(CardioMeshClient client, CancellationToken token)
{
    private const string Study = $"studies/{SimulatedStudy.Id}", Retest = "retest";

    public async Task RunAsync(DemoSummary firstVisits)
    {
        var study = await client.Studies.GetStudyAsync(new() { Name = Study }, cancellationToken: token);
        study.Visits.Insert(1, new() { Id = Retest });
        study.Visits.Add(new StudyVisit { Id = LiveVisits.RecordingId });
        await client.Studies.UpdateStudyAsync(new() { Study = study }, cancellationToken: token);

        var retests = await Task.WhenAll(Enumerable.Range(1, 5).Select(RetestAsync));
        await CorrectAsync(
            $"{Study}/subjects/s04/recordings/{Retest}",
            new() { Retraction = new() { Retracted = true } },
            "The mask leaked (simulated)");
        foreach (var result in ResultFields.Last(firstVisits.Results.Concat(retests.SelectMany(results => results))))
        {
            var (recording, id) = ResultName.Parse(result.Name);
            if (recording.Subject!.Id is "s01" or "s02" or "s03" && result.Live is null)
            {
                await CorrectAsync($"{recording}", new() { Review = new() { ResultId = id, Approved = true } });
            }
        }
    }

    /// <summary>The fifth subject's cart recorded nothing, so that analysis fails.</summary>
    private async Task<IReadOnlyList<Result>> RetestAsync(int subject)
    {
        var visit = new StepTestScenario().Simulate(new Random(subject));
        if (subject == 5)
        {
            visit.Signals.Channels.Remove(visit.Signals.Channels.Single(signal => signal.Name == "vo2"));
        }

        var planned = new Recording { Plan = new() { Rules = { visit.Rules[^1] } } };
        var recording = await client.EnsureRecordingAsync($"{Study}/subjects/s{subject:00}", Retest, planned, token);
        await using var session = client.OpenSession();
        var writer = await session.ReplayAsync(recording.Name, "simulator", token);
        await Playback.SendAsync(writer, Slicer.Cut(visit.Signals, Settings.Limits, 60), speed: null, token);
        return await client.CloseAndWaitAsync(recording.Name, token);
    }

    private async Task CorrectAsync(string recording, Setting after, string reason = "") =>
        await client.Corrections.CreateCorrectionAsync(
            new() { Parent = recording, Correction = new() { After = after, Reason = reason } },
            cancellationToken: token);
}
