namespace CardioMesh.Tilt.Tests;

/// <summary>
/// Ten people's first tilts, each tested on the second. The table's last columns are the NumPy baseline's results.
/// </summary>
public class RealTiltTests
{
    [Theory, InlineData(1), InlineData(5)]
    public void The_default_predicts_the_next_tilt_with_or_without_a_median_filter(int filteredBeats)
    {
        var results = Models("", filteredBeats);

        Assert.InRange(Median(results.Select(each => each.Model.TestR2)), 0.62, 1);
        Assert.All(results.Where(each => each.BaselineGain > 7), each => Assert.True(each.Model.Responds));
    }

    [Fact]
    public void The_published_procedure_repeats_the_baseline()
    {
        var results = Models("published", filteredBeats: 1);

        Assert.Equal(0.60, Median(results.Select(each => each.Model.TestR2)), tolerance: 0.01);
        Assert.All(results, each => Assert.Equal(each.BaselineGain, each.Model.Gain.Value, tolerance: 1));
    }

    private static List<(TiltModel Model, double BaselineGain)> Models(string preset, int filteredBeats) =>
    [
        .. Numbers("tilt/windows.csv").Select(row =>
        {
            var signals = Read($"tilt/{row[0]}.csv");
            var hr = signals.Require("hr", Limits.Default);
            var filtered =
                Set(signals.Require("angle", Limits.Default),
                    hr with { Values = MedianFilter.Apply(hr.Values, filteredBeats) });
            return (Identify(filtered, new() { Window = { row[1..3] }, Test = { row[3..5] }, Preset = preset })
                .Models[0], row[6]);
        }),
    ];
}
