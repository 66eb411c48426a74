using CardioMesh.Formats;

namespace CardioMesh.Kinetics.Tests;

/// <summary>Short ways to make data and fit it.</summary>
internal static class Fits
{
    public static FitKineticsResponse Fit(SignalSet signals, KineticsOptions options) =>
        Local.Kinetics.FitKinetics(
            new() { Signals = signals, Options = options }, cancellationToken: TestContext.Current.CancellationToken);

    public static FitKineticsResponse Fit(Series series, KineticsOptions options) => Fit(Set(series), options);

    /// <param name="options">
    /// JSON with single quotes and without the outer braces. The onset is 0 unless it says.
    /// </param>
    public static FitKineticsResponse Fit(Series series, string options = "") =>
        Fit(series, Parse(options.Contains("onsets") ? options : $"'onsets': [0], {options}".TrimEnd(',', ' ')));

    public static KineticsOptions Parse(string json) =>
        KineticsOptions.Parser.ParseJson($"{{{json.Replace('\'', '"')}}}");

    public static void AssertHolds(double truth, Estimate estimate) =>
        Assert.InRange(truth, estimate.Low, estimate.High);

    /// <summary>A channel sampled evenly, with seeded white noise.</summary>
    public static Series Sampled(
        string channel, Func<double, double> truth, double from, double to, double step = 1, double noise = 0)
    {
        var times = Interpolation.Grid(from, step, (int)((to - from) / step) + 1);
        var errors = new BreathSimulator(noise).Noise(times.Length, new Random(1));
        return new(channel, "", times, [.. times.Zip(errors, (time, error) => truth(time) + error)]);
    }

    public static SignalSet Set(params Series[] channels) =>
        new() { Channels = { channels.Select(c => c.ToSignal()) } };

    public static SignalSet Recorded(string path) => SignalFile.Read(RealData.PathOf(path), new()).Signals;

    public static double Rise(double time, double amplitude, double delay, double tau) =>
        time > delay ? amplitude * (1 - Math.Exp(-(time - delay) / tau)) : 0;

    /// <summary>A step at time 0 with a delay of 12 s and a tau of 30 s.</summary>
    public static double Moderate(double time) => 800 + Rise(time, 1100, 12, 30);

    /// <summary>The same with a slow component from 110 s.</summary>
    public static double Heavy(double time) => Moderate(time) + Rise(time, 400, 110, 90);

    /// <summary>Breaths from -120 to 400 s.</summary>
    public static Series Breaths(Func<double, double> truth, double noise, int seed = 1, string channel = "vo2") =>
        new BreathSimulator(noise).Simulate(channel, truth, -120, 400, new Random(seed));
}
