using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public static class CohortTuningReport
{
    public static Report Of(TuneFirOnCohortResponse response)
    {
        var (options, voters) = (response.Options, response.Recordings.Count(recording => recording.Exclusion is ""));
        var kind = options.Holdout > 0 ? "held-out" : "in-sample";
        var fits = response.Recordings.Where(recording => recording.FitPercents.Count > 0)
            .Select(recording => (string[])
            [
                recording.Label,
                .. recording.FitPercents.Select(fit => $"{fit:0.00}"),
                recording.Exclusion is "" ? "yes" : "no",
            ]);
        return new Report("Tuning on a cohort")
        {
            Figure = CandidateViews.Figure(
                $"The mean {kind} fit of the recordings that voted.", response.Candidates, response.Decay),
            Tables =
            [
                new(
                    $"Free-run {kind} fit (%) at each decay",
                    ["recording", .. response.Candidates.Select(each => $"{each.Decay}"), "votes"],
                    [.. fits]),
                CandidateViews.Table(
                    $"Most wins: --scale {options.Scale} --decay {response.Decay}", response.Candidates),
            ],
            Methods =
                $"The response of {options.Output} to {options.Input} was estimated at each of "
                + $"{response.Candidates.Count} decays. Of {response.Recordings.Count} recordings, the {voters} that "
                + $"fitted well enough each voted for the decay of their best {kind} fit.",
        };
    }
}
