namespace CardioMesh.Spectral.Tests;

internal static class Recordings
{
    /// <summary>200 s of warm-up and two periods, at 25 and 100 W.</summary>
    public static ExerciseProtocol Prbs { get; } = new(Pseudorandom.Prbs);

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static MngOptions Planned => new() { Period = 450, Starts = { 200 } };

    public static ComputeMngResponse Mng(MngOptions options, params IEnumerable<Series> channels) =>
        Local.Spectral.ComputeMng(
            new() { Signals = Set(channels), Options = options }, cancellationToken: Cancellation);

    public static SignalSet Set(params IEnumerable<Series> channels) =>
        new() { Channels = { channels.Select(series => series.ToSignal()) } };

    public static Series EachSecond(string name, IEnumerable<double> values) =>
        new(name, StandardChannels.UnitOf(name) ?? "", Interpolation.Grid(0, 1, values.Count()), [.. values]);

    /// <summary>A noise-free first-order response.</summary>
    public static Series Response(Series input, double tau, double gain = 10, double delay = 0, string name = "vo2") =>
        EachSecond(
            name,
            new FirstOrder(gain, tau, delay).Simulate(input.Values, 1, input.Values[0]).Select(value => 500 + value));

    public static Series Where(this Series series, Func<double, bool> keepsTime) => series with
    {
        Times = [.. series.Times.Where(keepsTime)],
        Values = [.. series.Values.Where((_, index) => keepsTime(series.Times[index]))],
    };

    /// <summary>The closed form for a first-order system.</summary>
    public static double FirstOrderMng(double tau, double period, params int[] harmonics) =>
        100 * harmonics.Average(
            number => double.Hypot(1, Math.Tau * tau / period) / double.Hypot(1, Math.Tau * number * tau / period));

    public static string Reason(Func<object> refused) => Assert.Throws<RefusalException>(refused).Reason;
}
