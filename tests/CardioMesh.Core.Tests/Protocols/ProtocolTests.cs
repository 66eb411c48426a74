using CardioMesh.Core.Protocols;
using CsCheck;

namespace CardioMesh.Core.Tests.Protocols;

public class ProtocolTests
{
    [Fact]
    public void The_standard_registers_give_the_published_sequences()
    {
        Assert.Equal("100011110101100", string.Concat(Pseudorandom.Prbs.Units));
        Assert.Equal("10121120111002021221022200", string.Concat(Pseudorandom.Prts.Units));
    }

    /// <summary>The count of primitive polynomials is Euler's totient of the length, over the stages.</summary>
    [Theory]
    [InlineData(2, 3, 2), InlineData(2, 4, 2), InlineData(2, 5, 6), InlineData(2, 6, 6), InlineData(2, 7, 18)]
    [InlineData(3, 2, 2), InlineData(3, 3, 4), InlineData(3, 4, 8)]
    public void Each_size_has_its_known_number_of_maximal_registers_and_ours_is_one(int @base, int stages, int count)
    {
        var all = ShiftRegister.AllMaximal(@base, stages).ToList();
        var ours = @base == 2 ? ShiftRegister.Binary(stages) : ShiftRegister.Ternary(stages);

        Assert.Equal(count, all.Count);
        Assert.Contains(all, register => register.Taps.SequenceEqual(ours.Taps));
    }

    [Fact]
    public void Any_register_unit_rotation_and_polarity_is_recognised_through_noise()
    {
        ShiftRegister[] registers =
            [.. ShiftRegister.AllMaximal(2, 4), .. ShiftRegister.AllMaximal(2, 5), .. ShiftRegister.AllMaximal(3, 3)];
        var anyRegister = Gen.Int[0, registers.Length - 1].Select(index => registers[index]);
        Gen.Select(anyRegister, Gen.Int[15, 45], Gen.Int[0, 30], Gen.Int[1, 3], Gen.Bool, Gen.Int[0, 400])
            .Array[30].Sample(cases => Assert.All(cases, Check), seed: "0000000000a1", iter: 1);

        static void Check((ShiftRegister, int, int, int, bool, int) sample)
        {
            var (register, unit, rotation, periods, inverted, rest) = sample;
            var protocol = new Pseudorandom(register, unit);
            double[] levels = (protocol.IsTernary, inverted) switch
            {
                (true, _) => inverted ? [100, 70, 135] : [100, 135, 70],
                _ => inverted ? [135, 70] : [70, 135],
            };
            var (warmUp, random) = (unit * (int)Math.Round(protocol.WarmUp / unit), new Random(rest));
            var exercise = Enumerable.Range(-warmUp, warmUp + periods * (int)protocol.Period)
                .Select(second => levels[protocol.LevelAt(second + rotation * unit)]);
            double[] input = [.. new double[rest], .. exercise, .. new double[100]];

            var found = Find([.. input.Select(value => value + 40 * random.NextDouble())], 1000);

            Assert.Equal(protocol.Units, found.Protocol.Units);
            var bout = Assert.Single(found.Bouts);
            Assert.Equal((protocol.Period, periods), (found.Protocol.Period, bout.Periods));
            Assert.Equal(1000 + rest + warmUp, bout.Start, tolerance: 1);
            Assert.Equal(1000 + rest, bout.WarmUpStart, tolerance: unit / 2.0 + 1);
        }
    }

    [Fact]
    public void A_baseline_at_the_low_level_is_not_taken_for_warm_up()
    {
        var input = Enumerable.Range(-500, 1700)
            .Select(second => second is < -200 or >= 900 ? 25.0 : 25 + 75 * Pseudorandom.Prbs.LevelAt(second));

        Assert.Equal([new Bout(300, 500, 2)], Find([.. input], 0).Bouts);
    }

    [Fact]
    public void Every_rotation_of_the_standard_prts_has_its_warm_up_where_rest_ends() =>
        Assert.All(Enumerable.Range(0, 26), rotation =>
        {
            var walk = Enumerable.Range(30 * rotation, 1080)
                .Select(second => new[] { 105.0, 135, 75 }[Pseudorandom.Prts.LevelAt(second)]);

            Assert.Equal([new Bout(200, 500, 1)], Find([.. new double[200], .. walk, .. new double[200]], 0).Bouts);
        });

    [Fact]
    public void Random_activity_a_ramp_and_a_constant_are_no_protocol()
    {
        var random = new Random(1);
        var activity = Enumerable.Range(0, 200)
            .SelectMany(_ => Enumerable.Repeat(random.NextDouble(), random.Next(10, 90)));

        Assert.Null(Find([.. activity], 0));
        Assert.Null(Find([.. Enumerable.Range(0, 1000).Select(second => second / 3.0)], 0));
        Assert.Null(Find([.. Enumerable.Repeat(0.1, 1000)], 0));
    }

    private static FoundProtocol Find(double[] input, double firstTime) =>
        ProtocolSearch.Find(input, firstTime, period: null, TestContext.Current.CancellationToken);
}
