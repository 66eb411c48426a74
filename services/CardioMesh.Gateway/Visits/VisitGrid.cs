using System.Runtime.CompilerServices;
using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Visits;

/// <summary>Subjects down, visits across. It reads only as many subjects as are asked for.</summary>
public sealed class VisitGrid(SubjectStore subjects, RuleStandings standings)
{
    private const int MostPerRead = 1000;

    /// <summary>Where a recording's rules stand differently, the first of these is its state.</summary>
    private static readonly VisitState[] Urgency =
        [VisitState.Analyzing, VisitState.Failed, VisitState.NeedsReview, VisitState.Approved];

    /// <param name="site">Only this site's subjects, unless null.</param>
    /// <param name="state">Only the subjects with a visit in this state, unless it is unspecified.</param>
    /// <param name="expected">How many rows the caller is likely to take.</param>
    public async IAsyncEnumerable<SubjectVisits> RowsAsync(
        Study study,
        string? site,
        VisitState state,
        string afterName,
        int expected,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var (name, count) = (ResourceName.ParseStudy(study.Name), expected);
        while (await subjects.ListAsync(name, site, afterName, count) is [.., var last] page)
        {
            var recordings = (await standings.RecordingsAsync(page, site))
                .ToLookup(recording => $"{ResourceName.ParseRecording(recording.Name).Subject}");
            var rules = await standings.OfSubjectsAsync(page, site);
            foreach (var row in page.Select(subject => RowOf(study, subject, recordings[subject.Name], rules)))
            {
                if (state == VisitState.Unspecified || row.Visits.Any(visit => visit.State == state))
                {
                    yield return row;
                }
            }

            cancellationToken.ThrowIfCancellationRequested();
            (afterName, count) = (last.Name, Math.Min(4 * count, MostPerRead));
        }
    }

    private static SubjectVisits RowOf(
        Study study, Subject subject, IEnumerable<Recording> recordings, ILookup<string, RuleStanding> rules)
    {
        var states = recordings.ToDictionary(
            recording => ResourceName.ParseRecording(recording.Name).Id,
            recording => StateOf(recording, rules[recording.Name]));
        var visits = study.Visits.Select(visit => visit.Id).Union(states.Keys)
            .Select(id => new VisitProgress { Id = id, State = states.GetValueOrDefault(id, VisitState.Missing) });
        return new() { Subject = subject, Visits = { visits } };
    }

    private static VisitState StateOf(Recording recording, IEnumerable<RuleStanding> rules) =>
        recording.Retracted ? VisitState.Retracted
        : recording.CloseTime is null ? VisitState.Streaming
        : Urgency.FirstOrDefault(state => rules.Any(rule => rule.State == state), VisitState.Stored);
}
