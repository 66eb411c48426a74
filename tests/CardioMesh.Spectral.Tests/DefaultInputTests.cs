namespace CardioMesh.Spectral.Tests;

public class DefaultInputTests
{
    private static readonly Series Power = Prbs.ToSeries("power");
    private static readonly Series Speed = EachSecond("speed", Power.Values.Select(watts => watts / 20));

    [Fact]
    public void Power_comes_first_unless_it_is_a_column_of_zeros()
    {
        var zeros = EachSecond("power", new double[Power.Count]);

        Assert.Equal("power", Mng(Planned, Speed, Power, Response(Power, 30)).Options.Input);
        Assert.Equal("speed", Mng(Planned, Speed, zeros, Response(Power, 30)).Options.Input);
    }

    [Fact]
    public void A_record_with_no_usable_input_is_refused() =>
        Assert.Equal("CHANNEL_MISSING", Reason(() => Mng(Planned, Response(Power, 30))));

    [Fact]
    public void A_rule_without_an_input_waits_for_power_and_also_sends_acceleration()
    {
        var needs = MngAnalysis.Needs(new() { Output = "vo2" });

        Assert.Equal(["power", "vo2"], needs.Required);
        Assert.Contains("acc", needs.Optional);
    }
}
