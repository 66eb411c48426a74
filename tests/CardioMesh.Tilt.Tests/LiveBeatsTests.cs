using CsCheck;
using Google.Protobuf;

namespace CardioMesh.Tilt.Tests;

public class LiveBeatsTests
{
    [Theory, InlineData(20), InlineData(100), InlineData(128), InlineData(1000)]
    public void Any_chunking_gives_the_same_beats(double hertz)
    {
        var waveform =
            BeatsTests.Noisy(BeatsTests.Steady(hertz).Changed((time, p) => time is > 12.3 and < 15.5 ? 90 : p), 0.3);
        var whole = Detect(waveform).Beats;
        Assert.Contains(whole, beat => beat.Quality == "after-gap");

        var size = Gen.OneOf(Gen.Int[0, 3], Gen.Int[1, (int)(3 * hertz)]);
        size.Array[30].Array[4].Sample(
            cuts =>
                Assert.All(cuts, sizes => Assert.Equal(whole, Follow(waveform, sizes).SelectMany(step => step.Beats))),
            seed: "0000000000a1",
            iter: 1);
    }

    [Fact]
    public void One_sample_at_a_time_does_too() =>
        Assert.Equal(
            Detect(BeatsTests.Steady(25)).Beats, Follow(BeatsTests.Steady(25), [1]).SelectMany(step => step.Beats));

    [Fact]
    public void A_real_recording_in_chunks_gives_its_beats_as_channels_from_a_small_state()
    {
        var waveform = Read("pressure/sit-stand.csv").Require("bp", Limits.Default);
        var beats = Detect(waveform).Beats;

        var steps = Follow(waveform, [173, 7, 1500]);

        Assert.Equal(beats, steps.SelectMany(step => step.Beats));
        Assert.Equal(beats.Where(beat => beat.HasHr).Select(beat => beat.Hr), Values("hr"));
        Assert.Equal(beats.Select(beat => beat.Diastolic), Values("dbp"));
        Assert.InRange(steps.Max(step => step.Output.State.Length), 1, 8000);

        IEnumerable<double> Values(string name) =>
            steps.SelectMany(step => step.Output.Channels.Single(channel => channel.Name == name).Values);
    }

    [Fact]
    public void A_clock_that_jumps_back_is_a_gap()
    {
        var once = BeatsTests.Steady(100);
        var twice = once with { Times = [.. once.Times, .. once.Times], Values = [.. once.Values, .. once.Values] };

        var beats = Follow(twice, [333]).SelectMany(step => step.Beats).ToList();

        Assert.Equal((80, "after-gap"), (beats.Count, beats[40].Quality));
    }

    [Fact]
    public void A_damaged_state_is_refused_or_harmless()
    {
        var waveform = BeatsTests.Steady(20);
        var state = Step(waveform, 0..300, ByteString.Empty, last: false).Output.State;
        Assert.Equal(
            "BAD_STATE", ReasonOf(() => Step(waveform, 300..400, ByteString.CopyFromUtf8("nonsense"), last: true)));

        Gen.Select(Gen.Int[0, state.Length - 1], Gen.Byte).Array[500].Sample(
            damages => Assert.All(damages, damage =>
            {
                var bytes = state.ToByteArray();
                bytes[damage.Item1] = damage.Item2;
                var thrown = Record.Exception(() => Assert.All(
                    Step(waveform, 300..400, ByteString.CopyFrom(bytes), last: true).Beats,
                    beat => Assert.True(double.IsFinite(beat.Time + beat.Systolic + beat.Diastolic + beat.Hr))));
                Assert.True(thrown is null or RefusalException, $"{thrown}");
            }),
            seed: "0000000000a1",
            iter: 1);
    }

    private static List<FollowBeatsResponse> Follow(Series waveform, int[] sizes)
    {
        var steps = new List<FollowBeatsResponse>();
        for (var from = 0; from < waveform.Count;)
        {
            var to = Math.Min(from + sizes[steps.Count % sizes.Length], waveform.Count);
            steps.Add(
                Step(waveform, from..to, steps.LastOrDefault()?.Output.State
                    ?? ByteString.Empty, last: to == waveform.Count));
            from = to;
        }

        return steps;
    }

    private static FollowBeatsResponse Step(Series waveform, Range part, ByteString state, bool last)
    {
        var signals = Set(waveform with { Times = waveform.Times[part], Values = waveform.Values[part] });
        return Local.Tilt
            .FollowBeats(
                new() { Input = new() { Signals = signals, State = state, Last = last } }, cancellationToken: Token);
    }
}
