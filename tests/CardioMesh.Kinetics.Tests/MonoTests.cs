namespace CardioMesh.Kinetics.Tests;

public class MonoTests
{
    [Fact]
    public void Pooled_raw_breaths_give_the_fit_of_scipy()
    {
        // scipy.optimize.least_squares on the breaths of 20 < t <= 240 s, above the mean of the 120 s before.
        var fit =
            Fit(Recorded("carts/cosmed-three-steps.xlsx"), new() { Onsets = { 360, 1080, 1800 }, KeepErrant = true });

        Assert.Equal(2041, fit.Phases[0].Amplitude.Value, 2.0);
        Assert.Equal(13.65, fit.Phases[0].Delay.Value, 0.05);
        Assert.Equal(19.34, fit.Phases[0].Tau.Value, 0.005);
    }

    [Theory, InlineData(1100, 12, 30), InlineData(-500, 3, 55), InlineData(0.02, 41, 8)]
    public void A_noise_free_response_gives_back_its_parameters(double amplitude, double delay, double tau)
    {
        var fit = Fit(Breaths(time => 800 + Rise(time, amplitude, delay, tau), noise: 0));

        Assert.Equal(800, fit.Baseline.Value, 1e-6);
        Assert.Equal(1, fit.Phases[0].Amplitude.Value / amplitude, 1e-6);
        Assert.Equal(delay, fit.Phases[0].Delay.Value, 1e-4);
        Assert.Equal(tau, fit.Phases[0].Tau.Value, 1e-4);
        Assert.Equal(delay + tau, fit.MeanResponseTime.Value, 1e-4);
        Assert.Empty(fit.Dropped);
    }

    [Fact]
    public void Coughs_are_listed_and_the_fit_is_that_of_the_other_breaths()
    {
        var clean = Breaths(Moderate, noise: 50);
        int[] coughs = [10, Array.FindIndex(clean.Times, time => time > 20), 100];
        var spoilt =
            clean with { Values = [.. clean.Values.Select((value, i) => coughs.Contains(i) ? value + 900 : value)] };
        var others = clean with { Times = Without(clean.Times), Values = Without(clean.Values) };

        var fit = Fit(spoilt);

        Assert.Equal(coughs.Select(i => clean.Times[i]), fit.Dropped.Select(breath => breath.Time));
        Assert.Equal(Fit(others, "'keepErrant': true").Rss, fit.Rss, 1e-3);

        double[] Without(double[] all) => [.. all.Where((_, i) => !coughs.Contains(i))];
    }

    [Fact]
    public void A_noisier_baseline_widens_the_amplitudes_interval_but_not_that_of_tau()
    {
        var quiet = Breaths(Moderate, noise: 20);
        var noisy =
            quiet with { Values = [.. quiet.Values.Select((v, i) => quiet.Times[i] <= 0 ? 800 + 10 * (v - 800) : v)] };

        var before = Fit(quiet).Phases[0];
        var after = Fit(noisy).Phases[0];

        Assert.InRange(after.Amplitude.StandardError / before.Amplitude.StandardError, 4, 10);
        Assert.Equal(before.Tau.StandardError, after.Tau.StandardError, 1e-3);
    }

    [Fact]
    public void The_options_in_a_response_give_that_response_again()
    {
        var breaths = Breaths(Moderate, noise: 100);

        var first = Fit(breaths);

        Assert.Equal(
            ("vo2", "mono", 20, 240),
            (first.Options.Channel, first.Model, first.Options.Phase1, first.Options.Duration));
        Assert.Equal(first, Fit(Set(Breaths(_ => 70, 3, channel: "hr"), breaths), first.Options));
    }
}
