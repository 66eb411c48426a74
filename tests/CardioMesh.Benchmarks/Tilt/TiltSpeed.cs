using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Search;

namespace CardioMesh.Benchmarks.Tilt;

/// <summary>
/// The published search of 510 models on 1,000 samples of a simulated tilt, against the NumPy baseline.
/// </summary>
internal sealed class TiltSpeed : IMeasurement
{
    public string Name => "tilt-speed";

    public Task RunAsync()
    {
        var (angle, window) = (TiltProtocol.Inclination().Sample(step: 1), new TimeRange(240, 540));
        var hr = new SimulatedSubject(Baseline: 65, Gain: 20, Tau: 15, Delay: 3).Respond("hr", angle, new Random(1));
        var (u, y) =
            (InputChannel.Drive(new InputChannel(angle).Over(window), sigmoid: true), new InputChannel(hr)
                .Over(window));
        using var python = new Python();
        python.Set("u", u);
        python.Set("y", y);
        python.Run("import tilt; numpy.seterr(all='ignore'); tilt.cross_validate('OE', 2, 2, 3, u, y)");

        // The baseline takes seconds, so each side has a warm-up of its own.
        var ours = Enumerable.Range(0, 10).Select(_ => Search()).ToList()[^1];
        Race.Run($"510 models, {y.Length} samples", () => Search(), () =>
            python.Run("m = tilt.identify(u, y)"), rounds: 3, warmUps: 0);
        Console.WriteLine($"ours: {ours.Winner.Shape}, gain {ours.Model.Gain:F4}");
        Console.WriteLine(
            $"baseline: {python.Get<string>("f'{m.structure} {len(m.a)} {len(m.b)} {m.delay}, gain {m.gain():.4f}'")}");
        return Task.CompletedTask;

        Selection Search() =>
            new ModelSelector(u, y, maxPoles: 2, settlingLimit: 180, CancellationToken.None).Published();
    }
}
