using CardioMesh.Core;
using CardioMesh.Core.Statistics;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Fir.Cohorts;

/// <summary>Two tunings on the same recordings, on the onset alone and with the recovery.</summary>
internal static class TuningComparison
{
    public static CompareFirTuningsResponse Run(Cohort cohort, CompareFirTuningsRequest request)
    {
        var (first, second) = (request.First, request.Second);
        Action<FirOptions>[] tunings = [Tuning("first", first), Tuning("second", second)];
        var whole = cohort.Fit(tunings);
        var onset = cohort.Fit(tunings, data => request.HasRecovery ? request.Recovery : RecoveryOf(data));
        var response = new CompareFirTuningsResponse
        {
            First = first,
            Second = second,
            Onset = Compare(onset),
            OnsetAndRecovery = Compare(whole) ?? throw RefusalException.BadData(
                "NO_USABLE_RECORDING",
                "A comparison needs two recordings that can be fitted. "
                + $"{Cohort.Exclusions(whole, "it").FirstOrDefault("Give more.")}"),
            Options = cohort.Options,
            Warnings =
            {
                Cohort.Exclusions(whole, "the comparison"),
                Cohort.Exclusions(onset.Where((_, index) => whole[index].Exclusion is ""), "the onset's comparison"),
            },
        };
        if (cohort.Options.Holdout == 0)
        {
            response.Warnings.Add(
                "These fits are in-sample, which favours the looser kernel. `holdout` compares predictions.");
        }

        return response;
    }

    private static Action<FirOptions> Tuning(string field, string name)
    {
        const double scale = FirParameters.PublishedScale;
        if (name == "likelihood")
        {
            return options => options.ClearDecay();
        }

        if (FirParameters.Presets.TryGetValue(name, out var perSecond))
        {
            return options => FirParameters.Adopt(options, scale, perSecond);
        }

        return double.TryParse(name, out var decay) && decay is >= FirParameters.MinDecay and <= FirParameters.MaxDecay
            ? options => (options.Scale, options.Decay) = (options.HasScale ? options.Scale : scale, decay)
            : throw RefusalException.BadOption(
                field, $"'{name}' is not a tuning. Give `{field}` as simulation, stairs, likelihood, or a decay.");
    }

    /// <summary>When the input, having risen to the top quarter of its range, first falls to the lower half.</summary>
    private static double RecoveryOf(FirData data)
    {
        var first = Array.IndexOf(data.Fitted, true);
        var (low, high) = (data.Input.Skip(first).Min(), data.Input.Skip(first).Max());
        var risen = Array.FindIndex(data.Input, first, level => level >= double.Lerp(low, high, 0.75));
        var fallen = risen < 0 ? -1 : Array.FindIndex(data.Input, risen, level => level < double.Lerp(low, high, 0.5));
        return fallen >= 0
            ? data.Grid.TimeAt(fallen)
            : throw RefusalException.BadData(
                "NO_RECOVERY", "Its input never falls after it has risen. Give `recovery`.");
    }

    private static FirComparison? Compare(List<FirRecordingFits> recordings)
    {
        var pairs = recordings.FindAll(fits => fits.Exclusion is "");
        if (pairs.Count < 2)
        {
            return null;
        }

        double[] first = [.. pairs.Select(fits => fits.FitPercents[0])];
        double[] second = [.. pairs.Select(fits => fits.FitPercents[1])];
        double[] differences = [.. second.Zip(first, (after, before) => after - before)];
        var comparison = new FirComparison
        {
            Recordings = { recordings },
            FirstMedian = first.Median(),
            SecondMedian = second.Median(),
            MeanDifference = FirData.Varies(differences)
                ? TTest.OneSample(differences).ToEstimate("points")
                : Estimates.ValueOnly(differences[0], "points"),
        };
        if (differences.Any(difference => difference != 0))
        {
            (comparison.SignedRankP, comparison.RankSumP) =
                (Wilcoxon.SignedRank(differences).P, Wilcoxon.RankSum(second, first).P);
        }

        return comparison;
    }
}
