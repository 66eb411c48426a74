using CsCheck;

namespace CardioMesh.Spectral.Tests;

public class IntervalTests
{
    [Theory, InlineData(1), InlineData(2)]
    public void The_interval_holds_the_true_mng_about_95_times_in_100(int periods)
    {
        var (protocol, random) = (new ExerciseProtocol(Pseudorandom.Prbs, periods: periods), new Random(periods));
        var response = new SimulatedSubject(500, new FirstOrder(10, Tau: 30, Delay: 14)).Response(protocol);
        var truth = FirstOrderMng(30, 450, 2, 3, 4);

        var held = Enumerable.Range(0, 400)
            .Select(_ => new BreathSimulator(100, 0.3).Simulate("vo2", response, 0, protocol.Duration, random))
            .Select(vo2 => Mng(Planned, protocol.ToSeries("power"), vo2).Mng)
            .Count(mng => mng.Low <= truth && truth <= mng.High);

        Assert.InRange(held / 400.0, 0.92, 0.98);
    }

    [Fact]
    public void An_output_of_pure_noise_gets_no_interval_but_by_a_one_in_twenty_chance()
    {
        var random = new Random(1);

        var without = Enumerable.Range(0, 40)
            .Select(_ => new BreathSimulator(100).Simulate("vo2", _ => 900, 0, 1100, random))
            .Select(noise => Mng(Planned, Prbs.ToSeries("power"), noise))
            .Where(result => !result.Mng.HasLow)
            .ToList();

        Assert.InRange(without.Count, 35, 40);
        Assert.All(without, result => Assert.Contains("cannot be told from noise", string.Concat(result.Warnings)));
    }

    [Fact]
    public void Whatever_the_scale_and_noise_all_is_finite_and_the_interval_holds_its_value() =>
        Gen.Select(Gen.Int[-6, 7], Gen.Int[-9, 4], Gen.Double[0.5, 300], Gen.Int[0, 2]).Array[60].Sample(
            cases => Assert.All(cases, sample =>
            {
                var (scale, noise, tau, band) = sample;
                var response = new SimulatedSubject(500, new FirstOrder(10, tau)).Response(Prbs);
                var vo2 = new BreathSimulator(Math.Pow(10, noise))
                    .Simulate("vo2", response, 0, 1100, new Random(scale));
                var options = new MngOptions(Planned)
                {
                    Band = new[] { "harmonics", "common", "daily" }[band],
                    Twin = true,
                };
                var scaled = vo2 with { Values = [.. vo2.Values.Select(value => value * Math.Pow(10, scale))] };

                var result = Mng(options, Prbs.ToSeries("power"), scaled);

                Assert.DoesNotMatch("NaN|Infinity", result.ToString());
                Assert.True(
                    !result.Mng.HasLow || (result.Mng.Low <= result.Mng.Value && result.Mng.Value <= result.Mng.High));
                Assert.Equal(Mng(options, Prbs.ToSeries("power"), vo2).Mng.Value, result.Mng.Value, tolerance: 1e-6);
            }),
            seed: "0000000000a1",
            iter: 1);
}
