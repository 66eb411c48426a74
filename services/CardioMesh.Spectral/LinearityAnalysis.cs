using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Spectral;

/// <summary>Whether those in a cohort who are fast at one frequency are fast at the others, as if linear.</summary>
public sealed class LinearityAnalysis(Limits limits)
{
    public const string Name = "linearity";

    /// <exception cref="RefusalException">There are too few subjects or harmonics, or the protocols differ.</exception>
    public AssessLinearityResponse Assess(AssessLinearityRequest request, CancellationToken cancellation = default)
    {
        var gainCount = request.Subjects.Sum(subject => (double)subject.Harmonics.Count);
        limits.CheckAnalysisSamples(gainCount);
        new SpectralMemory(limits).CheckGains(gainCount);
        var subjects = request.Subjects.Select(subject => subject.Harmonics.Where(one => one.Number != 1).ToArray())
            .ToArray();
        Check(subjects);
        int[] numbers = [.. subjects[0].Select(harmonic => harmonic.Number)];
        var gains = numbers.Select((_, index) => Array.ConvertAll(subjects, all => all[index].NormalizedGain))
            .ToArray();
        var response = new AssessLinearityResponse { SubjectCount = subjects.Length };
        foreach (var (index, number) in numbers.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var later = Enumerable.Range(index + 1, numbers.Length - index - 1);
            response.Pairs.Add(later.Select(other => Correlate(number, numbers[other], gains[index], gains[other])));
            var rest = Array.ConvertAll(
                subjects, all => all.Where((_, k) => k != index).Average(one => one.NormalizedGain));
            response.WithMng.Add(Correlate(number, other: 0, gains[index], rest));
        }

        response.Warnings.Add(
            "Noise lowers each r, and the first harmonic, by which all gains are divided, raises it. "
            + "A low r² alone does not show a nonlinear system.");
        var hash = InputHash.Of(gains.Select((values, index) => new Series("", "", [numbers[index]], values)));
        response.Provenance = new() { Algorithm = Name, AlgorithmVersion = MngAnalysis.Version, InputHash = hash };
        return response;
    }

    public static RefusalException TooFewSubjects(int count) => RefusalException.BadData(
        "TOO_FEW_SUBJECTS", $"Linearity needs three subjects or more, and has {count}. Add some.");

    private static GainCorrelation Correlate(int harmonic, int other, double[] first, double[] second)
    {
        var pearson = Pearson.Of(first, second);
        return new()
        {
            Harmonic = harmonic,
            Other = other,
            R = pearson.ToEstimate(),
            RSquared = pearson.RSquared,
            P = pearson.P,
        };
    }

    private static void Check(Harmonic[][] subjects)
    {
        if (subjects.Length < 3)
        {
            throw TooFewSubjects(subjects.Length);
        }

        if (subjects[0].Length is < 2 or >= MngAnalysis.MaxHarmonic)
        {
            throw RefusalException.BadData(
                "TOO_FEW_HARMONICS",
                "Linearity needs 2 to 99 harmonics after the first. Choose them with `harmonics`.");
        }

        foreach (var (index, harmonics) in subjects.Index())
        {
            if (!harmonics.Select(Place).SequenceEqual(subjects[0].Select(Place)))
            {
                throw RefusalException.BadData(
                    "PROTOCOLS_DIFFER",
                    $"Subject {index + 1} has other frequencies than the first. Compare results of one protocol.");
            }

            if (!harmonics.All(harmonic => harmonic.NormalizedGain is >= 0 and < 1e15))
            {
                throw RefusalException.BadData(
                    "NOT_FINITE", $"A normalised gain of subject {index + 1} is no percentage. Send what MNG gave.");
            }
        }

        static (int, double) Place(Harmonic harmonic) => (harmonic.Number, harmonic.Frequency);
    }
}
