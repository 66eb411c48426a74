using Grpc.Core;
using static CardioMesh.Testing.MemoryLimit;

namespace CardioMesh.Tilt.Tests;

public class MemoryTests
{
    [Fact]
    public void A_stray_beat_weeks_later_costs_no_memory()
    {
        var near = Quiet.Respond("hr", Angle, new Random(1));
        var hr = near with { Times = [.. near.Times, 2.9e6], Values = [.. near.Values, 65] };

        var response = IdentifyWith(Of(16 * Mebibyte), Set(Angle, hr), new() { Window = { 240, 540 } });

        Assert.Equal(Quiet.Gain, response.Models[0].Gain.Value, tolerance: 1);
        Assert.False(response.Models[0].HasTestR2);
    }

    [Fact]
    public void A_long_test_span_is_refused_and_runs_under_its_estimate()
    {
        var times = Interpolation.Grid(0, 5, 20_000);
        var signals = Set(Angle, new Series("hr", "", times, [.. times.Select(time => 70 + Math.Sin(time))]));
        var options = new TiltOptions { Window = { 240, 540 } };

        var estimate = AssertRefuses(16 * Mebibyte, "`test`", services => IdentifyWith(services, signals, options));

        Assert.True(IdentifyWith(Of(estimate), signals, options).Models[0].HasTestR2);
    }

    [Fact]
    public void Simulating_between_two_samples_weeks_apart_counts()
    {
        var request = new SimulateTiltRequest
        {
            Signals = Set(new Series("angle", "", [0, 2.9e6], [0, 70])),
            Models = { new TiltModel { Input = "angle", Output = "hr", A = { -0.9 }, B = { 1 }, Gain = new() } },
        };

        AssertRefuses(
            256 * Mebibyte, "shorter inputs", each => Client(each).SimulateTilt(request, cancellationToken: Token));
    }

    [Fact]
    public void Beats_count_their_waveform()
    {
        var waveform = new SimulatedPressure(Rate: 100).Of(Interpolation.Grid(1, 1, 1000), _ => (120, 80));
        var request = new DetectBeatsRequest { Signals = Set(waveform) };

        AssertRefuses(
            6 * Mebibyte, "shorter record", each => Client(each).DetectBeats(request, cancellationToken: Token));
    }

    private static TiltService.TiltServiceClient Client(CallInvoker services) => new(services);

    private static IdentifyTiltResponse IdentifyWith(CallInvoker services, SignalSet signals, TiltOptions options) =>
        Client(services).IdentifyTilt(new() { Signals = signals, Options = options }, cancellationToken: Token);
}
