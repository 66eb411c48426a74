namespace CardioMesh.Spectral.Tests;

/// <summary>Several visits of one person, averaged in time.</summary>
public class VisitTests
{
    private static readonly Series Power = Prbs.ToSeries("power");
    private static readonly Series Vo2 = Response(Power, tau: 30);

    [Fact]
    public void Noise_that_is_opposite_on_two_visits_cancels_before_any_amplitude_is_taken()
    {
        var noise = new BreathSimulator(NoiseSd: 300).Noise(Vo2.Count, new Random(1));
        var (one, other) = (Noisy(1), Noisy(-1));

        // The second visit's clock starts elsewhere, so each must find its own periods.
        var pooled = Pool(Set(Power, one), Set(Later(Power), Later(other)));

        var apart = (Mng(new(), Power, one).Mng.Value + Mng(new(), Power, other).Mng.Value) / 2;
        Assert.Equal(FirstOrderMng(30, 450, 2, 3, 4), pooled.Mng.Value, tolerance: 0.1);
        Assert.NotEqual(pooled.Mng.Value, apart, tolerance: 0.2);
        Assert.Equal(
            [("v0", 200, 2), ("v1", 277, 2)],
            pooled.Protocol.Bouts.Select(bout => (bout.Recording, (int)bout.Start, bout.Periods)));

        Series Noisy(int sign) =>
            Vo2 with { Values = [.. Vo2.Values.Zip(noise, (value, error) => value + sign * error)] };
        static Series Later(Series series) => series with { Times = [.. series.Times.Select(time => time + 77)] };
    }

    [Fact]
    public void Visits_that_begin_elsewhere_in_the_sequence_are_turned_into_step()
    {
        var turned = new ExerciseProtocol(Pseudorandom.Prbs, warmUp: 320).ToSeries("power");

        var pooled =
            Pool(new MngOptions(Planned) { Periods = 2 }, Set(Power, Vo2), Set(turned, Response(turned, tau: 30)));

        Assert.Equal(FirstOrderMng(30, 450, 2, 3, 4), pooled.Mng.Value, tolerance: 0.2);
        Assert.Equal(
            Mng(Planned, Power, Vo2).Harmonics[1].InputAmplitude, pooled.Harmonics[1].InputAmplitude, tolerance: 0.1);
    }

    [Fact]
    public void The_interval_of_three_visits_covers_the_truth_and_is_narrower_than_ones()
    {
        var (random, truth) = (new Random(1), FirstOrderMng(30, 450, 2, 3, 4));
        SignalSet Visit()
        {
            var level = 200 * random.NextDouble();
            return Set(
                Power,
                new BreathSimulator(90, 0.3).Simulate("vo2", time => level + Vo2.At([time])[0], 0, 1100, random));
        }

        var pooled = Enumerable.Range(0, 200).Select(_ => Pool(Planned, Visit(), Visit(), Visit()).Mng).ToList();

        Assert.InRange(pooled.Count(mng => mng.Low <= truth && truth <= mng.High), 182, 199);
        var single = Enumerable.Range(0, 50).Average(_ => Pool(Planned, Visit()).Mng.StandardError);
        Assert.Equal(1 / Math.Sqrt(3), pooled.Average(mng => mng.StandardError) / single, tolerance: 0.08);
    }

    [Fact]
    public void Another_protocol_is_refused_and_a_faulty_visit_is_named()
    {
        var slower = new ExerciseProtocol(new(ShiftRegister.Binary(4), 40)).ToSeries("power");

        Assert.Equal("VISITS_DIFFER", Reason(() => Pool(Set(Power, Vo2), Set(slower, Response(slower, tau: 30)))));
        Assert.StartsWith("v1: ", Assert.Throws<RefusalException>(() => Pool(Set(Power, Vo2), Set(Power))).Message);
    }

    [Fact]
    public void An_mng_of_predicted_vo2_warns_that_it_is_not_validated()
    {
        var found = Mng(new() { Output = "vo2_predicted" }, Power, Vo2 with { Name = "vo2_predicted" });

        Assert.Contains(found.Quality.Notices, one => one is { Code: "PREDICTED_OUTPUT", Level: NoticeLevel.Check });
        Assert.DoesNotContain(Mng(new(), Power, Vo2).Quality.Notices, one => one.Code is "PREDICTED_OUTPUT");
    }

    private static ComputeMngResponse Pool(params SignalSet[] visits) => Pool(new MngOptions(), visits);

    private static ComputeMngResponse Pool(MngOptions options, params SignalSet[] visits) => Local.Spectral.ComputeMng(
        new()
        {
            Options = options,
            Recordings =
                { visits.Select((signals, index) => new MngRecording { Label = $"v{index}", Signals = signals }) },
        },
        cancellationToken: Cancellation);
}
