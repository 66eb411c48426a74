namespace CardioMesh.Spectral.Tests;

public class LinearityTests
{
    /// <summary>From SciPy's <c>pearsonr</c>.</summary>
    [Fact]
    public void Pairs_and_the_mng_of_the_others_agree_with_scipy()
    {
        var result = Assess([80, 62, 50], [85, 70, 49], [75, 60, 41], [90, 71, 60], [82, 59, 55]);

        Assert.Equal([(2, 3), (2, 4), (3, 4)], result.Pairs.Select(pair => (pair.Harmonic, pair.Other)));
        Assert.Equal(0.684171, result.Pairs[0].RSquared, tolerance: 1e-6);
        Assert.Equal(0.083996, result.Pairs[0].P, tolerance: 1e-6);
        Assert.Equal(0.474185, result.WithMng[2].RSquared, tolerance: 1e-6);
    }

    [Fact]
    public void Too_few_subjects_or_mixed_protocols_are_refused()
    {
        Assert.Equal("TOO_FEW_SUBJECTS", Reason(() => Assess([80, 62], [85, 70])));
        Assert.Equal("PROTOCOLS_DIFFER", Reason(() => Assess([80, 62], [85, 70], [75, 60, 41])));
    }

    private static AssessLinearityResponse Assess(params double[][] cohort)
    {
        var subjects = cohort.Select(gains => new SubjectHarmonics
        {
            Harmonics =
            {
                gains.Prepend(100).Select((gain, index) => new Harmonic { Number = index + 1, NormalizedGain = gain }),
            },
        });
        return new LinearityAnalysis(Limits.Default).Assess(new() { Subjects = { subjects } }, Cancellation);
    }
}
