using CsCheck;
using Google.Protobuf;

namespace CardioMesh.Fir.Tests;

public class StairsTests
{
    [Fact]
    public void Cues_turn_at_the_published_shares_and_ignore_a_lost_sensor()
    {
        // At 40, the maximum is 178.4 bpm, so the zone is 107.04 to 142.72.
        var signals = Signals(Regular("hr", [90, 142, 143, 0, 108, 107, 300, 120, 150]));
        signals.Subject = new() { Age = 40 };

        var guided = Local.Stairs.GuideStairs(new() { Signals = signals }, cancellationToken: Cancellation);

        Assert.Equal(
            [(0, "climb"), (2, "descend"), (5, "climb"), (8, "descend")],
            guided.Cues.Select(cue => (cue.Time, cue.Label)));
        Assert.Equal(142.72, guided.DescendAbove, 1e-9);
        Assert.Contains("ignored", Assert.Single(guided.Warnings));
    }

    [Fact]
    public void However_the_samples_are_cut_the_cues_are_the_same() =>
        Gen.Double[80, 170].Array[0, 4].Array[1, 20].Array[100].Sample(
            cases => Assert.All(cases.Where(steps => steps.Any(step => step.Length > 0)), steps =>
            {
                var options = new StairsOptions { MaxHr = 180 };
                var (cues, state, time) = (new List<Marker>(), ByteString.Empty, 0);
                foreach (var rates in steps)
                {
                    var signals = Signals(new Series("hr", "", Interpolation.Grid(time, 1, rates.Length), rates));
                    var output = Step(
                        new() { Input = new() { Signals = signals, State = state }, Options = options });
                    cues.AddRange(output.Markers);
                    (state, time) = (output.State, time + rates.Length);
                }

                var whole = Signals(Regular("hr", [.. steps.SelectMany(rates => rates)]));
                var guided = Local.Stairs.GuideStairs(
                    new() { Signals = whole, Options = options }, cancellationToken: Cancellation);
                Assert.Equal(guided.Cues, cues);
            }),
            seed: "0000000000a1",
            iter: 1);

    [Fact]
    public void An_unknown_age_or_state_is_refused()
    {
        var foreign = new StepStairsRequest
        {
            Input = new() { State = ByteString.CopyFrom(9, 0) },
            Options = new() { Age = 30 },
        };

        Assert.Equal("AGE_MISSING", Assert.Throws<RefusalException>(() => Step(new())).Reason);
        Assert.Equal("BAD_STATE", Assert.Throws<RefusalException>(() => Step(foreign)).Reason);
    }

    private static LiveOutput Step(StepStairsRequest request) =>
        Local.Stairs.StepStairs(request, cancellationToken: Cancellation).Output;

    [Theory, InlineData(false, 50), InlineData(true, -50)]
    public void The_devices_direction_is_the_input_or_else_the_cues(bool device, double gain)
    {
        var signals = Signals(Regular("vo2", NoisyVo2(0.1)));
        signals.Markers.Add(
            [
                new() { Time = 720, Label = "descend" },
                new() { Time = 240, Label = "climb" },
                new Marker { Label = "start" },
            ]);
        if (device)
        {
            signals.Channels.Add(Regular("direction", [.. Speed().Select(speed => speed > 3 ? 1.0 : 2)]).ToSignal());
        }

        var fit = Identify(signals, new() { Input = "direction", Order = 200 });

        Assert.Equal(gain, fit.Gain.Value, 0.2);
    }
}
