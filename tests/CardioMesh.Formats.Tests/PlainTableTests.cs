using CardioMesh.V1;
using CsCheck;

namespace CardioMesh.Formats.Tests;

public class PlainTableTests
{
    [Fact]
    public void Channels_share_rows_and_a_missing_sample_is_an_empty_cell() =>
        Assert.Equal(
            "time (s),vo2 (mL/min),hr (bpm),marker\n1,900,,\n2,910,80,start\n2,920,,\n2.5,,,\"a, b\"\n3,,81,\n",
            TextOf(new()
            {
                Channels =
                {
                    new Signal { Name = "vo2", Times = { 1, 2, 2 }, Values = { 900, 910, 920 } },
                    new Signal { Name = "hr", Regular = new() { Start = 2, Rate = 1 }, Values = { 80, 81 } },
                },
                Markers = { new Marker { Time = 2, Label = "start" }, new Marker { Time = 2.5, Label = "a, b" } },
            }));

    [Fact]
    public void Sources_are_named_only_where_they_share_a_channel()
    {
        var text = TextOf(new()
        {
            Channels =
            {
                new Signal { Name = "vo2", Source = "cart", Times = { 1 }, Values = { 900 } },
                new Signal { Name = "hr", Source = "cart", Times = { 1 }, Values = { 80 } },
                new Signal { Name = "hr", Source = "watch-2", Times = { 1 }, Values = { 82 } },
            },
        });

        Assert.Equal("time (s),vo2 (mL/min),hr@cart (bpm),hr@watch-2 (bpm)\n1,900,80,82\n", text);
        Assert.Equal(["vo2", "cart/hr", "watch-2/hr"], Read(text).Names());
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+30 W", "'+30 W")]
    [InlineData("-5", "'-5")]
    [InlineData("@home", "'@home")]
    [InlineData("'=x", "''=x")]
    [InlineData("'tis", "'tis")]
    public void Text_never_becomes_a_formula_and_reads_back(string label, string cell)
    {
        var text = TextOf(new() { Markers = { new Marker { Time = -1, Label = label } } });

        Assert.Equal($"time (s),marker\n-1,{cell}\n", text);
        Assert.Equal([$"-1 {label}"], Read(text).Markers());
    }

    [Fact]
    public void Any_recording_reads_back_equal()
    {
        var time = Gen.OneOf(Gen.Int[-3, 20].Select(whole => (double)whole), Gen.Double[-100, 5000]);
        var samples = Gen.Select(
            time, Gen.OneOf(Gen.Double[1, 4000], Gen.Int[1001, 9999].Select(n => n / 1000.0))).Array[1, 30];
        var label = Gen.OneOf(
            "0", "rest", "n/a", "=A1", "a;b", "\"x\", y", ",", "two\nlines", "Größe 🚴", "12.5", "time");
        var recording =
            from channels in samples.Array[3]
            from isSorted in Gen.Bool
            from markers in Gen.Select(time, label).Array[0, 5]
            from subject in Gen.OneOf<SubjectAttributes>(
                null, new SubjectAttributes { Mass = 71.25, Age = 30, Sex = "female", Group = "-a" })
            select new SignalSet
            {
                Channels =
                {
                    channels.Zip(
                        [("vo2", "mL/min"), ("power", "W"), ("u", "")],
                        (points, kind) => ToSignal(points, kind, isSorted)),
                },
                Markers =
                {
                    markers.OrderBy(marker => marker.Item1)
                        .Select(marker => new Marker { Time = marker.Item1, Label = marker.Item2 }),
                },
                Subject = subject,
            };

        recording.Array[300].Sample(
            cases => Assert.All(cases, signals => AssertSame(signals, Read(TextOf(signals)).Signals)),
            seed: "0000000000a1",
            iter: 1);
    }

    [Fact]
    public void A_result_table_keeps_numbers_as_numbers_and_text_as_text()
    {
        using var text = new StringWriter();

        new CsvTable(text).Row("-a", -1.5, 3, true, null, double.NaN, "say \"hi\"");

        Assert.Equal("'-a,-1.5,3,true,,,\"say \"\"hi\"\"\"\n", text.ToString());
    }

    internal static string TextOf(SignalSet signals)
    {
        using var text = new StringWriter();
        PlainTable.Write(text, signals);
        return text.ToString();
    }

    private static Signal ToSignal(
        (double Time, double Value)[] points, (string Name, string Unit) kind, bool isSorted) => new()
        {
            Name = kind.Name,
            Unit = kind.Unit,
            Times = { points.Select(point => point.Time).OrderBy(time => isSorted ? time : 0) },
            Values = { points.Select(point => point.Value) },
        };
}
