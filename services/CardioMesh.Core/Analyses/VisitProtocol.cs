using CardioMesh.V1;

namespace CardioMesh.Core.Analyses;

/// <summary>
/// What is done at a visit, and the analysis that suits it. The visits of one protocol share one rule, which has the
/// protocol's id, so that their results can be compared.
/// </summary>
public sealed record VisitProtocol(string Id, string Title, Analysis Analysis)
{
    /// <summary>The first is what a new visit starts with in the console.</summary>
    public static IReadOnlyList<VisitProtocol> All { get; } =
    [
        new("step", "Steps in work rate (kinetics)", new() { Kinetics = new() { Model = "auto" } }),
        new("ramp", "Incremental test (peak and thresholds)", new() { Ramp = new() }),
        new("prbs", "PRBS or PRTS (spectral gain)", new() { Mng = new() }),
        new("treadmill", "Varying speed (impulse response)", new() { Fir = new() }),
        new("tilt", "Tilt table", new() { Tilt = new() }),
        new("pressure", "Pressure waveform (beats)", new() { Beats = new() }),
        new("wearable", "Wearables (predicted VO₂)", new() { Prediction = new() }),
        new("daily", "Days of wear", new() { Daily = new() }),
        new("recognize", "Recognise it from the data", new() { Analyze = new() }),
    ];

    /// <summary>Brings the rules into line with the visits. A rule keeps any options that it has been given.</summary>
    /// <param name="before">The visits that the plan was last written for.</param>
    public static Plan? WritePlan(Study study, IEnumerable<StudyVisit> before)
    {
        var plan = study.Plan;
        foreach (var protocol in All)
        {
            var (visits, rule) = (protocol.IdsAmong(study.Visits), plan.Find(protocol.Id));
            if (visits.SequenceEqual(protocol.IdsAmong(before)) || (visits is [] && rule is null))
            {
                continue;
            }

            plan = visits is []
                ? plan.Without(protocol.Id, study.Name)
                : plan.With(new()
                {
                    Id = protocol.Id,
                    Trigger = rule?.Trigger ?? Trigger.RecordingClosed,
                    Analysis = rule?.Analysis ?? protocol.Analysis.Clone(),
                    Visits = { visits },
                });
        }

        return plan;
    }

    private List<string> IdsAmong(IEnumerable<StudyVisit> visits) =>
        [.. visits.Where(visit => visit.Protocol == Id).Select(visit => visit.Id).Order(StringComparer.Ordinal)];
}
