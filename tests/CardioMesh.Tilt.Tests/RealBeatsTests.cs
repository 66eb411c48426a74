namespace CardioMesh.Tilt.Tests;

public class RealBeatsTests
{
    [Theory]
    [InlineData("c0165.csv"), InlineData("c0194.csv"), InlineData("s0231.csv"), InlineData("s0277.csv")]
    [InlineData("03700181.hea")]
    public void Pulses_match_the_beats_of_the_ecg(string file)
    {
        var f1 = F1(Detect(Pressure(file)), file);

        TestContext.Current.TestOutputHelper.WriteLine($"F1 {f1:P2}");
        Assert.InRange(f1, 0.99, 1);
    }

    [Theory]
    [InlineData("c0165.csv", 20), InlineData("s0277.csv", 20), InlineData("03700181.hea", 25),
        InlineData("c0194.csv", 1000)]
    public void They_still_match_at_another_rate(string file, double rate)
    {
        var waveform = Pressure(file);
        var times = Interpolation.Grid(0, 1 / rate, (int)(waveform.Times[^1] * rate));

        Assert.InRange(F1(Detect(waveform with { Times = times, Values = waveform.At(times) }), file), 0.99, 1);
    }

    [Theory, InlineData("c0165"), InlineData("c0194"), InlineData("s0231"), InlineData("s0277")]
    public void Systolic_values_match_the_marks(string record)
    {
        var beats = Detect(Pressure($"{record}.csv")).Beats;

        var error = Median(
            from mark in Numbers($"pressure/{record}-systolic.csv")
            select Math.Abs(beats.MinBy(beat => Math.Abs(beat.Time + 0.1 - mark[0])).Systolic - mark[1]));

        TestContext.Current.TestOutputHelper.WriteLine($"median error {error:F2} mmHg");
        Assert.InRange(error, 0, 2);
    }

    [Theory, InlineData(15.0, 19.0), InlineData(170.1, 174.9), InlineData(191.5, 195.4)]
    public void A_calibration_yields_no_beat_and_no_interval_spans_it(double from, double to)
    {
        var next = Detect(Pressure("sit-stand.csv")).Beats.First(beat => beat.Time > from);

        Assert.InRange(next.Time, to, to + 0.3);
        Assert.Equal(("after-gap", false), (next.Quality, next.HasHr));
    }

    private static Series Pressure(string file) => Read($"pressure/{file}").Require("bp", Limits.Default);

    /// <summary>An R peak is found if a good beat's foot follows it within 0.4 s.</summary>
    private static double F1(DetectBeatsResponse response, string file)
    {
        double[] peaks =
            [.. Numbers($"pressure/{Path.GetFileNameWithoutExtension(file)}-r-peaks.csv").Select(row => row[0])];
        var feet =
            response.Beats.Where(beat => beat.Good && beat.Time > peaks[0] && beat.Time < peaks[^1] + 0.4).ToList();
        var found = peaks.Count(peak => feet.Exists(beat => beat.Time > peak && beat.Time < peak + 0.4));
        return 2.0 * found / (peaks.Length + feet.Count);
    }
}
