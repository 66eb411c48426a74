using CardioMesh.Core.Statistics;
using CardioMesh.Formats;

namespace CardioMesh.Tilt.Tests;

/// <summary>Short ways to call the analyses and to make their input.</summary>
internal static class Calls
{
    public static Series Angle { get; } = TiltProtocol.Inclination().Sample(step: 1);

    public static SimulatedSubject Typical { get; } = new(Baseline: 65, Gain: 20, Tau: 15, Delay: 3);

    public static SimulatedSubject Quiet { get; } = Typical with { Waves = 0, SlowSd = 0, BeatSd = 0.02 };

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static SignalSet Set(params Series[] channels) =>
        new() { Channels = { channels.Select(each => each.ToSignal()) } };

    public static SignalSet Tilted(SimulatedSubject subject, int seed = 1) =>
        Set(Angle, subject.Respond("hr", Angle, new Random(seed)));

    public static IdentifyTiltResponse Identify(SignalSet signals, TiltOptions options = null) =>
        Local.Tilt.IdentifyTilt(new() { Signals = signals, Options = options }, cancellationToken: Token);

    public static DetectBeatsResponse Detect(Series waveform) =>
        Local.Tilt.DetectBeats(new() { Signals = Set(waveform) }, cancellationToken: Token);

    public static SignalSet Read(string realFile) =>
        SignalFile.Read(RealData.PathOf(realFile), new ReadOptions()).Signals;

    /// <summary>The rows under the header. A cell that is no number is NaN.</summary>
    public static double[][] Numbers(string realFile) =>
    [
        .. File.ReadLines(RealData.PathOf(realFile)).Skip(1)
            .Select(line =>
                Array.ConvertAll(line.Split(','), cell => double.TryParse(cell, out var value) ? value : double.NaN)),
    ];

    public static double Median(IEnumerable<double> values) => Description.Of([.. values]).Median;

    public static Series Changed(this Series series, Func<double, double, double> ofTimeAndValue) =>
        series with { Values = [.. series.Times.Zip(series.Values, ofTimeAndValue)] };

    public static string ReasonOf(Func<object> call) => Assert.Throws<RefusalException>(call).Reason;
}
