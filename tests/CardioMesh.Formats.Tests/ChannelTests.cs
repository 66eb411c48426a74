using CardioMesh.Core;

namespace CardioMesh.Formats.Tests;

public class ChannelTests
{
    [Theory]
    [InlineData("Time;VO2;HR;Rf;Power")]
    [InlineData("ZEIT;V'O2;HF;AF;Leistung")]
    [InlineData("Temps;V̇O₂;FC;FR;Puissance")]
    [InlineData("tiempo;vo2;Frecuencia cardíaca;Frecuencia respiratoria;Potencia")]
    [InlineData("Tempo;V’O2;Frequenza cardiaca;Frequenza respiratoria;Potenza")]
    [InlineData("Tid;V'O2;Puls;BF;Last")]
    [InlineData("Aika;ＶＯ２;Syke;RR;Teho")]
    public void Headers_in_any_language_give_the_same_channels(string header)
    {
        var file = Read($"{header}\ns;mL/min;1/min;1/min;W\n0;900;80;20;50\n");

        Assert.Equal(["vo2", "hr", "bf", "power"], file.Names());
        Assert.Equal([900, 80, 20, 50], file.Signals.Channels.SelectMany(channel => channel.Values));
    }

    [Theory]
    [InlineData("VO2 (L/min)", 1.001, "vo2", 1001)]
    [InlineData("VO2 [l·min⁻¹]", 2, "vo2", 2000)]
    [InlineData("vo2_l_min", 2, "vo2", 2000)]
    [InlineData("V'O2 (STPD) (ml/min)", 900, "vo2", 900)]
    [InlineData("VO2 in L/min", 2, "vo2", 2000)]
    [InlineData("VO2 (mL·kg-1·min-1)", 30, "vo2_kg", 30)]
    [InlineData("V'O2/kg ((mL/min)/kg)", 30, "vo2_kg", 30)]
    [InlineData("VE (mL/min)", 45_000, "ve", 45)]
    [InlineData("Speed (mph)", 10, "speed", 16.09344)]
    [InlineData("v (m/s)", 2.5, "speed", 9)]
    [InlineData("Speed (Kmh*10)", 125, "speed", 12.5)]
    [InlineData("Load1 (Kmh)", 12, "speed", 12)]
    [InlineData("acc (mg)", 250, "acc", 0.25)]
    [InlineData("Accelerometer X (m/s²)", 9.80665, "acc_x", 1)]
    [InlineData("sbp_kPa", 16, "sbp", 120.01)]
    public void Units_are_converted(string header, double value, string channel, double expected)
    {
        var file = Read($"t (s);{header}\n0.5;{value}\n");

        Assert.Equal(expected, Assert.Single(file.Values(channel)), tolerance: expected * 2e-6);
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData(1.25, "vo2", 1250, "L/min")]
    [InlineData(1250, "vo2", 1250, "mL/min")]
    [InlineData(25, "vo2_kg", 25, "mL/kg/min")]
    public void A_missing_unit_is_inferred_from_the_size_with_a_warning(
        double value, string channel, double expected, string unit)
    {
        var file = Read($"t (s),VO2\n0,{value}\n");

        Assert.Equal([expected], file.Values(channel));
        file.Warns($"read as {channel} in {unit}");
    }

    [Fact]
    public void Two_columns_named_VO2_are_told_apart_by_unit()
    {
        var file = Read("Time\tVO2\tVO2\n(min)\t(mL/kg/min)\t(mL/min)\n0:14\t12.9\t1010\n");

        Assert.Equal([1010], file.Values("vo2"));
        Assert.Equal([12.9], file.Values("vo2_kg"));
    }

    [Fact]
    public void Two_columns_for_one_channel_are_both_kept_with_a_warning()
    {
        var file = Read("t (s),Pulse (bpm),HR (bpm),HR (bpm)\n0,70,80,90\n");

        Assert.Equal(["pulse", "hr", "hr_2"], file.Names());
        file.Warns("--map hr=4");
    }

    [Fact]
    public void Ventilation_at_body_conditions_is_preferred()
    {
        Assert.Equal([60], Read("t (s),VE STPD (L/min),VE BTPS (L/min)\n0,50,60\n").Values("ve"));
        Read("t (s),VE STPD (L/min)\n0,50\n").Warns("is at STPD");
    }

    [Theory]
    [InlineData("BR (%)", "br")]
    [InlineData("VO2/HR (mL/beat)", "vo2_hr")]
    [InlineData("VO2 %", "vo2_pct")]
    [InlineData("Vector Magnitude", "vector_magnitude")]
    [InlineData("acc (counts)", "acc_counts")]
    [InlineData("acc", "acc_raw")]
    [InlineData("T (°C)", "t")]
    public void A_column_that_only_resembles_a_standard_channel_stays_custom(string header, string name)
    {
        var file = Read($"time (s),{header}\n0,800\n");

        Assert.Equal([name], file.Names());
        Assert.Equal([800], file.Values(name));
    }

    [Fact]
    public void A_unit_that_gives_impossible_values_is_flagged() =>
        Read("t (s),VO2 (L/min)\n0,1250\n").Warns("unlikely for a person");

    [Fact]
    public void An_unknown_cart_lists_its_columns_and_is_read_with_maps()
    {
        const string Text = "Patient,Jane Roe\nLaufuhr,Sauerst,Abschnitt\n0.5,1.25,Ein\n1,1.5,Aus\n";

        var file = Read(Text, Mapping("time=laufuhr:min", "vo2=Sauerst:L/min", "marker=3"));

        Assert.StartsWith("No time column was found among: Laufuhr, Sauerst, Abschnitt.", Refusal(Text));
        Assert.Equal([30, 60], file.Times("vo2"));
        Assert.Equal([1250, 1500], file.Values("vo2"));
        Assert.Equal(["30 Ein", "60 Aus"], file.Markers());
    }

    [Theory]
    [InlineData("Süre (min),VO2 (L/min)\n0.5,1.25\n")]
    [InlineData("Süre,VO2\nmin,L/min\n0.5,1.25\n")]
    public void A_first_column_in_a_unit_of_time_is_the_time_in_any_language(string text)
    {
        var file = Read(text);

        Assert.Equal([30], file.Times("vo2"));
        file.Warns("'Süre (min)' is read as time");
    }

    [Fact]
    public void A_map_of_a_missing_column_lists_those_there_are() =>
        Assert.Equal(
            "There is no column of numbers named 'O2'. Give --map one of: a, b (V).",
            Refusal("t (s),a,b (V)\n0,1,2\n", Mapping("vo2=O2")));

    [Fact]
    public void A_table_without_a_header_is_read_by_column_numbers()
    {
        var file = Read("0,1.25\n3,1.5\n", Mapping("time=1:s", "vo2=2:L/min"));

        Assert.Equal([1250, 1500], file.Values("vo2"));
        Assert.Equal([0, 3], file.Times("vo2"));
    }

    [Theory]
    [InlineData("vo2=Oxygen:L/min", "vo2", "Oxygen", "L/min")]
    [InlineData("time=Time (mm:ss)", "time", "Time (mm:ss)", null)]
    [InlineData("time=Uhr:hh:mm", "time", "Uhr", "hh:mm")]
    [InlineData("HR=Pulse (x):bpm", "hr", "Pulse (x)", "bpm")]
    public void A_map_is_channel_column_and_unit(string text, string channel, string column, string? unit) =>
        Assert.Equal(new ColumnMap(channel, column, unit), ColumnMap.Parse(text));

    [Theory]
    [InlineData("vo2", "is not CHANNEL=COLUMN[:UNIT]")]
    [InlineData("vo2=O2:mmHg", "'mmHg' is not a unit of vo2")]
    public void A_wrong_map_is_bad_usage(string text, string message)
    {
        var refusal = Assert.Throws<RefusalException>(() => ColumnMap.Parse(text));

        Assert.Equal(RefusalException.BadOptionReason, refusal.Reason);
        Assert.Contains(message, refusal.Message);
    }
}
