using CardioMesh.Core;
using CardioMesh.Fir.Tuning;
using CardioMesh.V1;

namespace CardioMesh.Fir.Cohorts;

/// <summary>
/// Each recording that fits well enough votes for the decay that fits it best, as in Yu et al. (2020).
/// </summary>
internal static class CohortTuning
{
    private static readonly double[] PublishedDecays = [0.9975, 0.9978, 0.998, 0.9985, 0.999];

    public static TuneFirOnCohortResponse Run(Cohort cohort, TuneFirOnCohortRequest request)
    {
        var (options, minimum) = (cohort.Options.Clone(), request.MinFitPercent);
        var scale = options.Scale = options.HasScale ? options.Scale : FirParameters.PublishedScale;
        List<double> decays = request.Decays.Count > 0
            ? [.. request.Decays]
            : [.. PublishedDecays.Select(decay => FirParameters.PerStep(decay, options.Step))];
        var recordings = cohort.Fit(
            decays.ConvertAll<Action<FirOptions>>(decay => each => (each.Scale, each.Decay) = (scale, decay)));
        foreach (var poor in recordings.Where(fits => fits.Exclusion is "" && fits.FitPercents.Max() < minimum))
        {
            poor.Exclusion =
                $"Its best fit is {poor.FitPercents.Max():0.0}%, under the `min_fit_percent` of {minimum}%.";
        }

        var voters = recordings.FindAll(fits => fits.Exclusion is "");
        if (voters.Count == 0)
        {
            throw RefusalException.BadData(
                "NO_USABLE_RECORDING",
                $"No recording can vote. The first is {recordings[0].Label}. {recordings[0].Exclusion}");
        }

        var candidates = Candidates.Rate(
            decays.ConvertAll(decay => (scale, decay)),
            [.. decays.Select((_, index) => voters.Select(fits => fits.FitPercents[index]).ToArray())]);
        options.Decay = candidates.MaxBy(candidate => (candidate.Wins, candidate.MeanFitPercent))!.Decay;
        return new TuneFirOnCohortResponse
        {
            Decay = options.Decay,
            Candidates = { candidates },
            Recordings = { recordings },
            Options = options,
            Warnings = { Cohort.Exclusions(recordings, "the vote"), Candidates.AtEdge(options.Decay, decays) },
        };
    }
}
