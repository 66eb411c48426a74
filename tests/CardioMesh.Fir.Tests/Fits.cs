using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Fir.Tests;

/// <summary>Simulated recordings, and the method's formulas written out densely as an oracle.</summary>
internal static class Fits
{
    public static readonly FirstOrder Truth = new(Gain: 10, Tau: 20);

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static IdentifyFirResponse Identify(SignalSet signals, FirOptions options = null) =>
        Local.Fir.IdentifyFir(new() { Signals = signals, Options = Named(options) }, cancellationToken: Cancellation);

    public static FirOptions Named(FirOptions options) =>
        new(options ?? new()) { Input = options is { Input: not "" } ? options.Input : "speed" };

    public static SignalSet Signals(params Series[] channels) =>
        new() { Channels = { channels.Select(each => each.ToSignal()) } };

    public static SignalSet Signals(double[] speed, double[] vo2) =>
        Signals(Regular("speed", speed), Regular("vo2", vo2));

    public static Series Regular(string name, double[] values) =>
        new(name, "", Interpolation.Grid(0, 1, values.Length), values);

    public static Series Without(Series series, double from, double to)
    {
        var kept = series.Times.Zip(series.Values).Where(sample => sample.First <= from || sample.First >= to).ToList();
        return series with
        {
            Times = [.. kept.Select(sample => sample.First)],
            Values = [.. kept.Select(sample => sample.Second)],
        };
    }

    public static double[] Speed() => new Treadmill().Speed().Values;

    /// <summary>The treadmill's VO2 at any time.</summary>
    public static double Vo2(double time) => 100 + 5 * (Truth.StepAt(time - 240) - Truth.StepAt(time - 720));

    public static Series Breaths(double noise, int seed = 1) =>
        new BreathSimulator(noise, Correlation: 0.3).Simulate("vo2", Vo2, 0, 1199, new Random(seed));

    public static double[] Noisy(IEnumerable<double> clean, double noise, int seed = 1)
    {
        var random = new Random(seed);
        return [.. clean.Select(value => Normal.Sample(random, value, noise))];
    }

    public static double[] NoisyVo2(double noise, int seed = 1) =>
        Noisy(Interpolation.Grid(0, 1, 1200).Select(Vo2), noise, seed);

    public static Matrix<double> Phi(double[] input, int order) =>
        Matrix<double>.Build.Dense(input.Length, order, (time, lag) => input[Math.Max(time - lag - 1, 0)] - input[0]);

    public static (Matrix<double> Phi, Vector<double> Y) Centred(double[] input, double[] output, int order)
    {
        var phi = Phi(input, order);
        var means = phi.ColumnSums() / input.Length;
        return (
            phi.MapIndexed((_, lag, value) => value - means[lag]),
            Vector<double>.Build.DenseOfArray(output) - output.Average());
    }

    public static Matrix<double> Prior(string kernel, int order, double decay, double correlation) =>
        Matrix<double>.Build.Dense(order, order, (row, column) =>
        {
            var (i, j, later) = (row + 1.0, column + 1.0, Math.Max(row, column) + 1.0);
            return kernel switch
            {
                "ss" => Math.Pow(decay, i + j + later) / 2 - Math.Pow(decay, 3 * later) / 6,
                "tc" => Math.Pow(decay, later),
                "dc" => Math.Pow(correlation, Math.Abs(i - j)) * Math.Pow(decay, (i + j) / 2),
                _ => i == j ? Math.Pow(decay, i) : 0,
            };
        });

    public static Vector<double> VectorOf(IEnumerable<double> values) => Vector<double>.Build.DenseOfEnumerable(values);

    public static void AssertClose(Vector<double> expected, IEnumerable<double> actual, double relative) =>
        Assert.InRange((expected - VectorOf(actual)).InfinityNorm() / expected.InfinityNorm(), 0, relative);

    public static void AssertHolds(double truth, Estimate estimate) =>
        Assert.InRange(truth, estimate.Low, estimate.High);
}
