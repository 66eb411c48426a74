using MathNet.Numerics.Distributions;

namespace CardioMesh.Tilt.Tests;

public class BeatsTests
{
    [Theory]
    [InlineData(20, 60, 120, 70), InlineData(100, 30, 120, 70), InlineData(125, 200, 90, 60),
        InlineData(1000, 75, 220, 110)]
    [InlineData(250, 130, 38, 30), InlineData(20, 150, 100, 60), InlineData(62.5, 40, 60, 45)]
    public void Rates_and_pressures_are_read_back(double hertz, double bpm, double systolic, double diastolic)
    {
        var feet = Interpolation.Grid(1, 60 / bpm, 40);

        var beats = Detect(new SimulatedPressure(hertz) { Dicrotic = 0.1 }.Of(feet, _ => (systolic, diastolic))).Beats;

        Assert.Equal(feet.Length, beats.Count);
        Assert.All(beats.Zip(feet), pair => Assert.Equal(pair.Second + 0.02, pair.First.Time, tolerance: 0.02));
        Assert.All(beats.Skip(1), beat => Assert.Equal((true, bpm), (beat.Good, Math.Round(beat.Hr / bpm, 1) * bpm)));
        Assert.Equal(systolic, Median(beats.Select(beat => beat.Systolic)), tolerance: 1.5);
        Assert.Equal(diastolic, Median(beats.Select(beat => beat.Diastolic)), tolerance: 1.5);
    }

    [Fact]
    public void An_irregular_rhythm_keeps_its_weak_pulses_and_gains_no_dicrotic_ones()
    {
        var (random, time) = (new Random(4), 0.0);
        double[] feet = [.. Enumerable.Range(0, 300).Select(_ => time += 0.45 + 0.9 * random.NextDouble())];

        // A short interval fills the heart less, so the next pulse is weaker.
        var waveform = new SimulatedPressure(100) { Dicrotic = 0.3 }.Of(
            feet, foot => (70 + 55 * (foot - feet.LastOrDefault(earlier => earlier < foot - 0.01, foot - 1)), 70));
        var beats = Detect(Noisy(waveform, sd: 0.5)).Beats;

        // A weak pulse that comes just when a dicrotic wave would is lost, so not quite all are found.
        Assert.InRange(beats.Count, 0.99 * feet.Length, feet.Length);
        Assert.All(beats, beat => Assert.Contains(feet, foot => Math.Abs(beat.Time - foot) < 0.05));
        Assert.All(beats.Skip(1), beat => Assert.Equal("good", beat.Quality));
    }

    [Fact]
    public void A_pulse_that_fades_to_a_tenth_is_followed()
    {
        var feet = Interpolation.Grid(1, 0.8, 100);

        var beats = Detect(new SimulatedPressure(100).Of(feet, time => (140 - 1.2 * time, 80 - 0.53 * time))).Beats;

        Assert.Equal(feet.Length, beats.Count(beat => beat.Good));
    }

    [Theory, InlineData(6, 0, 20), InlineData(6, 0.4, 20), InlineData(6, 0, 0), InlineData(6, 0.2, 55),
        InlineData(30, 0.3, 25)]
    public void A_true_pause_is_kept_as_an_interval(double seconds, double noise, double drainsTo)
    {
        var waveform =
            Steady([.. Interpolation.Grid(1, 1, 20), .. Interpolation.Grid(20 + seconds, 1, 20)], Steady(100))
            .Changed((time, pressure) =>
                time >= 21 && time < 20 + seconds
                    ? drainsTo + (70 - drainsTo) * Math.Exp((21 - time) / 1.5)
                    : pressure);

        var response = Detect(Noisy(waveform, noise));

        Assert.Equal(40, response.Beats.Count);
        Assert.Equal(("pause", true), (response.Beats[20].Quality, response.Beats[20].Good));
        Assert.Equal(60 / seconds, response.Beats[20].Hr, tolerance: 0.1);
        Assert.Contains("Pauses", Assert.Single(response.Warnings));
    }

    [Theory, InlineData(95), InlineData(70), InlineData(0), InlineData(300), InlineData(double.NaN)]
    public void A_plateau_a_frozen_or_open_line_a_flush_and_missing_samples_are_gaps(double held)
    {
        var spoilt = Steady(100).Changed((time, pressure) => time is > 20.6 and < 26.7 ? held : pressure);
        var kept = spoilt.Values.Index().Where(each => !double.IsNaN(each.Item)).ToList();

        var beats =
            Detect(
                new("bp", "mmHg", [.. kept.Select(each => spoilt.Times[each.Index])],
                    [.. kept.Select(each => each.Item)])).Beats;

        Assert.DoesNotContain(beats, beat => beat.Good && beat.Time is > 20.5 and < 26.9);
        Assert.Equal("after-gap", beats.First(beat => beat.Time > 26.9).Quality);
        Assert.All(
            beats.Where(beat => beat is { Good: true, HasHr: true }), beat => Assert.Equal(60, beat.Hr, tolerance: 1));
    }

    [Theory, InlineData(100, 0, "flat"), InlineData(100, 0.3, "flat"), InlineData(100, 5, "noisy"),
        InlineData(1000, 10, "noisy")]
    public void A_trace_without_a_pulse_yields_none_and_says_why(double hertz, double noise, string cause)
    {
        var response = Detect(Noisy(Steady(hertz).Changed((_, _) => 80), noise));

        Assert.Empty(response.Beats);
        Assert.Contains(cause, Assert.Single(response.Warnings));
    }

    [Fact]
    public void What_is_no_pressure_waveform_is_refused()
    {
        Assert.Equal("RATE_TOO_LOW", ReasonOf(() => Detect(Steady(10))));
        Assert.Equal("NOT_PRESSURE", ReasonOf(() => Detect(Steady(100).Changed((_, pressure) => 1e300 * pressure))));
        Assert.Equal("CHANNEL_MISSING", ReasonOf(() => Detect(Angle)));
    }

    internal static Series Noisy(Series waveform, double sd)
    {
        var random = new Random(2);
        return waveform.Changed((_, pressure) => pressure + Normal.Sample(random, 0, sd));
    }

    internal static Series Steady(double hertz) =>
        new SimulatedPressure(hertz).Of(Interpolation.Grid(1, 1, 40), _ => (120, 70));

    /// <summary>The steady trace's pulse at each of the whole seconds given.</summary>
    private static Series Steady(double[] feet, Series pattern)
    {
        var times = Interpolation.Grid(0, 0.01, (int)(100 * feet[^1]) + 70);
        var values = pattern.At([.. times.Select(time => time < 1 ? time : 5 + time % 1)]);
        return pattern with { Times = times, Values = values };
    }
}
