using CsCheck;
using Google.Protobuf;

namespace CardioMesh.Prediction.Tests;

public class LiveTests
{
    [Theory, InlineData(""), InlineData("hr-acc")]
    [InlineData("dynamic"), InlineData("forest"), InlineData("network"), InlineData("steady")]
    public void However_the_samples_are_cut_up_the_steps_join_to_the_batch_prediction(string model)
    {
        var builtIn = model is "" or "hr-acc";
        var options = builtIn ? new PredictionOptions { Model = model } : Treadmill(model);
        var signals = (builtIn ? Simulated.Shirt(1) : Simulated.Walk(5))
            .Where((name, time) => time < 600 && !(name == "hr" && time is > 200 and < 270));
        var batch = Predict(signals, options);

        Gen.Select(Gen.Double[2, 200], Gen.Double[0, 40].Array[signals.Channels.Count]).Array[4].Sample(
            cases => Assert.All(cases, each =>
            {
                var outputs = Stream(signals, options, interval: each.Item1, lags: each.Item2);
                Assert.All(batch.Channels, whole => Assert.Equal(whole.Samples(), Joined(outputs, whole.Name)));
            }),
            seed: "0000000000a1",
            iter: 1);
    }

    [Fact]
    public void Predictions_come_within_a_step_and_the_state_does_not_grow()
    {
        var outputs = Stream(Simulated.Shirt(2), new(), interval: 5, lags: new double[5]);

        Assert.InRange(Joined(outputs[..20], "vo2_predicted").Last().Time, 93, 100);
        Assert.All(outputs, output => Assert.InRange(output.State.Length, 1, 2000));
    }

    [Fact]
    public void Without_breathing_the_simpler_model_takes_over_from_the_first_second()
    {
        var signals = Simulated.Shirt(3).Where((name, _) => name is "hr" or "acc");

        var (batch, outputs) = (Predict(signals), Stream(signals, new(), interval: 5, lags: new double[5]));

        Assert.Equal("hr-acc-v1", batch.Options.Model);
        Assert.Equal(batch.Channel().Samples(), Joined(outputs, "vo2_kg_predicted"));
        Assert.Contains(
            outputs.SelectMany(output => output.Warnings), warning => warning.Contains("Without ve, bf, cadence"));
    }

    [Fact]
    public void A_channel_that_never_comes_does_not_make_the_state_grow_without_end()
    {
        var day = new SignalSet
        {
            Subject = new() { Mass = 70 },
            Channels = { Simulated.Each("hr", Enumerable.Repeat(70.0, 86_400)) },
        };

        var output = Step(day, ByteString.Empty);

        Assert.Equal(6 * 3600, Vo2State.Parser.ParseFrom(output.State).Channels[0].Rows.Count);
        Assert.Contains("ahead", Assert.Single(output.Warnings));
    }

    [Fact]
    public void A_clock_jump_a_second_source_and_a_foreign_state_are_refused()
    {
        var shirt = Simulated.Shirt(4);
        var state = Step(shirt, ByteString.Empty).State;
        var watch = new Signal { Name = "hr", Source = "watch", Times = { 700 }, Values = { 80 } };

        Refused("CLOCK_JUMP", () => Step(shirt, state));
        Refused("AMBIGUOUS_CHANNEL", () => Step(new() { Subject = shirt.Subject, Channels = { watch } }, state));
        Refused("BAD_STATE", () => Step(shirt, ByteString.CopyFromUtf8("nonsense")));
        Refused("BAD_STATE", () => Step(new() { Subject = shirt.Subject }, state, new() { Model = "hr-acc" }));
    }

    private static LiveOutput Step(
        SignalSet signals, ByteString state, PredictionOptions options = null, bool last = false) =>
        Local.Prediction.StepVo2(
            new() { Options = options, Input = new() { Signals = signals, State = state, Last = last } },
            cancellationToken: Token);

    /// <param name="lags">The seconds by which each channel arrives late.</param>
    private static List<LiveOutput> Stream(SignalSet signals, PredictionOptions options, double interval, double[] lags)
    {
        var lagOf = signals.Channels.Zip(lags).ToDictionary(each => each.First.Name, each => each.Second);
        var outputs = new List<LiveOutput>();
        for (int step = 0, last = (int)(650 / interval); step <= last; step++)
        {
            var part = signals.Where((name, time) => (int)((time + lagOf[name]) / interval) == step);
            outputs.Add(Step(part, outputs.LastOrDefault()?.State ?? ByteString.Empty, options, step == last));
        }

        return outputs;
    }

    private static IEnumerable<(double Time, double Value)> Joined(IEnumerable<LiveOutput> outputs, string name) =>
        outputs
            .SelectMany(output => output.Channels)
            .Where(signal => signal.Name == name)
            .SelectMany(signal => signal.Samples());
}
