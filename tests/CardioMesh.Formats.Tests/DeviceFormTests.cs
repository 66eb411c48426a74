using System.Text;

namespace CardioMesh.Formats.Tests;

/// <summary>
/// The forms of wearables' and recorders' tables, in other rates, words and orders than the real files'.
/// </summary>
public class DeviceFormTests
{
    public const string Chart = """
        Interval=	0,5 s
        ExcelDateTime=	45000,5	15.03.23 12:00:00
        TimeFormat=	StartOfBlock
        ChannelTitle=	Winkel	Blutdruck
        UnitName=	deg	mmHg
        0	80,5
        10	NaN	#* Kipp #2 hoch
        Interval=	250 ms
        ExcelDateTime=	45000,50069444444	15.03.23 12:01:00
        ChannelTitle=	Blutdruck
        UnitName=	mmHg
        1	90
        1,25	91

        """;

    public const string Legend = """
        Export sample rate	2	Hz
        Data file sample rate	50	Hz
        Optode distance (mm)	35	35	35	35

        Legend
        Column	Trace (Measurement)
        1	(Event)
        2	Rx1 - Tx1 HHb (run 3)
        3	(Sample number)
        4	Rx1 - Tx1 O2Hb (run 3)
        5	Rx1 - Tx2 HHb (run 3)

        1	2	3	4	5
        	1.5	10	-0.5	7
        A1	2.5	11	-1	8

        """;

    [Theory]
    [InlineData("HR [bpm](/x/19/),time [s/1000]\n80,1000\n81,1500", 1, 1.5)]
    [InlineData("time (1/128 s);HR\n64;80\n256;81", 0.5, 2)]
    [InlineData("Zeit [h:mm:ss:cc];HF\n0:59:59:07;80\n1:00:00:99;81", 3599.07, 3600.99)]
    [InlineData("HR\tLap time [mm:ss:cc]\n80\t00:00:69\n81\t01:21:48", 0.69, 81.48)]
    [InlineData("Time (mm:ss:ms),HR\n00:01:005,80\n01:00:500,81", 1.005, 60.5)]
    [InlineData("Time,HR\n00:00:10,80\n00:00:80,81\n00:01:70,81\n00:02:95,81", 0.1, 2.95)]
    public void Ticks_and_hundredths_become_seconds(string text, double first, double last) =>
        Assert.Equal((first, last), (Read(text).Times("hr")[0], Read(text).Times("hr")[^1]));

    [Theory]
    [InlineData("t (s),HR,,t (s),VO2 (mL/min)\n0,80,,2,900\n1,81,,5,950\n,,,9,990\n,,,14,995")]
    [InlineData("t (s),HR,Atem Zeit (s),VO2 (mL/min)\n0,80,2,900\n1,81,5,950\n2,82,9,990\n3,83,14,995\n4,83,,\n5,83,,")]
    [InlineData("t (s),HR,,Cart time,VO2 (mL/min)\n0,80,,0:02,900\n1,81,,0:05,950\n2,82,,0:09,990\n,,,0:14,995")]
    public void Channels_to_the_right_of_a_second_time_column_take_its_times(string text)
    {
        var file = Read(text);

        Assert.Equal(["hr", "vo2"], file.Names());
        Assert.Equal([[0, 1], [2, 5, 9, 14]], new[] { file.Times("hr")[..2], file.Times("vo2") });
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_table_to_the_left_keeps_its_own_times_wherever_they_stand_in_it() => Assert.Equal(
        [2, 5], Read("VO2 (mL/min),Breath time (s),,HR,Time (s)\n900,2,,80,0\n950,5,,81,1\n,,,82,2").Times("vo2"));

    [Theory, InlineData("Inspiratory time (s)", "1.2 1.1 1.3 1.0"), InlineData("Stage time (s)", "0 3 7 12")]
    public void A_duration_or_the_same_moments_counted_otherwise_is_no_second_time(string header, string cells)
    {
        var rows = cells.Split(' ').Zip([62, 65, 69, 74], (cell, time) => $"{time},{cell},900");

        Assert.Equal([62, 65, 69, 74], Read($"t (s),{header},VO2 (mL/min)\n{string.Join('\n', rows)}").Times("vo2"));
    }

    [Fact]
    public void Sheets_of_other_devices_are_lined_up_by_the_clock_and_a_sheet_of_averages_is_left_out()
    {
        var file = Read(Workbooks.Xlsx(
            [["Clock", "VO2 (mL/min)"], ["10:00:00", 800], ["10:00:03", 850], ["10:00:07", 900]],
            [["Clock", "VO2 (mL/min)", "RER"], ["10:00:05", 850, 0.8], ["10:00:10", 900, 0.9]],
            [["Clock", "HR"], ["09:59:58", 70], ["10:00:02", 75]]));

        Assert.Equal(["vo2", "hr"], file.Names());
        Assert.Equal([-2, 2], file.Times("hr"));
        file.Warns("is left out");
    }

    [Fact]
    public void A_legend_names_numbered_columns_which_run_at_the_exports_rate()
    {
        var file = Read(Legend);

        Assert.Equal(["hhb", "o2hb", "rx1_tx2_hhb", "thb"], file.Names());
        Assert.Equal(
            [[5, 5.5], [1.5, 2.5], [1, 1.5]], new[] { file.Times("hhb"), file.Values("hhb"), file.Values("thb") });
        Assert.Equal(["5.5 A1"], file.Markers());
    }

    [Fact]
    public void Two_sensors_with_the_same_columns_are_told_apart_by_the_row_above()
    {
        var file = Read(";Left calf;;Right calf;\nZeit (s);SmO2 (%);HR;SmO2 (%);\n0;60;80;70;\n1;61;81;71;");

        Assert.Equal(["left-calf/tsi", "hr", "right-calf/tsi"], file.Names());
        Assert.Equal([70, 71], file.Values("right-calf/tsi"));
    }

    [Fact]
    public void Chart_blocks_may_differ_in_rate_channels_and_time_column()
    {
        var file = Read(Chart);

        Assert.Equal([[0, 61, 61.25], [80.5, 90, 91], [0, 0.5]],
            new[] { file.Times("bp"), file.Values("bp"), file.Times("angle") });
        Assert.Equal(["0.5 Kipp", "0.5 hoch"], file.Markers());
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Padding_is_left_out_but_a_clock_that_restarts_or_reaches_midnight_is_not()
    {
        Assert.Equal([5, 8], Read("t (s),HR\n5,80\n8,81\n0,81\n0,81").Times("hr"));
        Assert.Equal([5, 8, 0, 3], Read("t (s),HR\n5,80\n8,81\n0,81\n3,81").Times("hr"));
        Assert.Equal([0, 1, 2], Read("Clock,HR,Power\n23:59:58,80,0\n23:59:59,81,0\n00:00:00,82,0").Times("hr"));
    }

    [Fact]
    public void Whole_second_stamps_are_spread_also_over_partial_and_uneven_seconds()
    {
        int[] stamps = [7, 8, 8, 8, 8, 9, 9, 9, 9, 9, 10, 10, 10, 10, 11, 11];
        var file = Read($"t (s),HR\n{string.Join('\n', stamps.Select(stamp => $"{stamp},80"))}");
        var named =
            Read($"t (s),what,HR\n{string.Join('\n', stamps.Select((stamp, row) => $"{stamp},x{row % 4},80"))}");

        Assert.Equal(
            [7.75, 8, 8.25, 8.5, 8.75, 9, 9.2, 9.4, 9.6, 9.8, 10, 10.25, 10.5, 10.75, 11, 11.25], file.Times("hr"));
        named.Warns("different quantities");
    }

    [Theory, InlineData("0,0,9.81", 3), InlineData("0.1,0,0", 5)]
    public void Axes_of_zero_are_missing_beside_gravity_but_stillness_without_it(string awake, int count)
    {
        var file = Read($"t (s),X (m/s2),Y (m/s2),Z (m/s2)\n0,{awake}\n1,0,0,0\n2,0,0,0\n3,{awake}\n4,{awake}");

        Assert.Equal(count, file.Values("acc_y").Length);
    }

    [Theory, InlineData("Time,HR|1,80|2,81"), InlineData("Zeit (s);HF|1,0;80|2,0;81")]
    public void Text_in_one_column_of_a_workbook_is_split(string lines)
    {
        var file = Read(Workbooks.Xlsx([.. lines.Split('|').Select(line => new object[] { line })]));

        Assert.Equal([[1, 2], [80, 81]], new[] { file.Times("hr"), file.Values("hr") });
    }

    [Theory]
    [InlineData("0,800\n0,750\n0,800\n0,750\n0,800", 5)]
    [InlineData("# exported\nIBI (s)\n0.8\n0.75\n0.8\n0.75\n0.8", 5)]
    [InlineData("duration,offline\n800,false\n750,true\n800,false\n750,false\n800,false", 4)]
    public void Intervals_stand_at_their_ends_and_give_heart_rate_unless_flagged(string text, int rates)
    {
        var file = Read(text);

        Assert.Equal(
            [[0.8, 1.55, 2.35, 3.1, 3.9], [800, 750, 800, 750, 800]], new[] { file.Times("rr"), file.Values("rr") });
        Assert.Equal((rates, 75), (file.Values("hr").Length, file.Values("hr")[0]));
    }

    [Fact]
    public void A_premature_beat_its_pause_and_a_missed_beat_give_no_heart_rate_while_a_fast_rise_does()
    {
        var intervals =
            Enumerable.Range(0, 80).Select(beat => 500 + 500 * Math.Exp(-beat / 15.0) + beat % 3 * 10).ToArray();
        (intervals[20], intervals[21], intervals[50]) = (0.65 * intervals[20], 1.35 * intervals[21], 2 * intervals[50]);

        var file = Read(string.Join('\n', intervals.Select(Math.Floor)));

        Assert.Equal(file.Times("rr").Where((_, beat) => beat is not (20 or 21 or 50)), file.Times("hr"));
    }

    [Fact]
    public void A_list_of_rising_times_or_of_breathing_rates_is_not_one_of_intervals()
    {
        Assert.Contains("No table", Refusal("0.8\n1.6\n2.3\n3.1\n3.9"));
        Assert.Contains("No time column", Refusal("RR\n14\n15\n16\n15\n14"));
    }

    [Theory]
    [InlineData("2024-03-10 01:59:50", "2024-03-10 03:00:00", "2024-03-10 03:00:10", "America/Toronto")]
    [InlineData("03/11/2024 01:59:50", "03/11/2024 01:00:00", "03/11/2024 01:00:10", "America/Toronto")]
    [InlineData("27.10.2024 02:59:50", "27.10.2024 02:00:00", "27.10.2024 02:00:10", "Europe/Berlin")]
    public void A_jump_of_daylight_saving_is_named_and_the_zone_settles_it(
        string before, string at, string after, string zone)
    {
        var text = $"Timestamp,HR\n{before[..^2]}40,79\n{before},80\n{at},81\n{after},82";

        var settled = Read(text, new() { TimeZone = zone });

        Read(text).Warns("daylight saving");
        Assert.Equal([0, 10, 20, 30], settled.Times("hr"));
        Assert.Empty(settled.Warnings);
    }

    [Theory]
    [InlineData("Pressure (cmH2O)", 95, "pressure")]
    [InlineData("Pressure (mmHg)", 755, "pressure")]
    [InlineData("Pressure (mmHg)", 95, "bp")]
    [InlineData("Q (L/min)", 6, "cardiac_output")]
    public void A_header_that_only_resembles_a_channel_always_gets_a_warning(string header, int value, string name)
    {
        var file = Read($"t (s),{header}\n0,{value}\n1,{value}");

        Assert.Equal([name], file.Names());
        file.Warns(header);
    }

    [Theory]
    [InlineData("IBI (s)", 0.8, "ibi:s:0.8 rr:ms:800")]
    [InlineData("PetCO2 (kPa)", 5.3329, "petco2:mmHg:40")]
    [InlineData("PetCO2 (%)", 5, "petco2:%:5")]
    public void A_channel_that_was_custom_keeps_its_own_name_and_any_unit(string header, double value, string expected)
    {
        var channels = Read($"t (s),HR,{header}\n0,75,{value}\n1,75,{value}").Signals.Channels.Skip(1);

        Assert.Equal(
            expected, string.Join(' ', channels.Select(each => $"{each.Name}:{each.Unit}:{each.Values[0]:G4}")));
    }

    [Theory, InlineData("utf-8"), InlineData("utf-16")]
    public void A_growing_file_is_read_up_to_its_last_line_break(string encoding)
    {
        var bytes = Encoding.GetEncoding(encoding).GetBytes("\ufefft (s),HR\r\n0,80\r\n1,101\r\n2,10");

        Assert.Equal([80, 101], Read(bytes, new() { IsGrowing = true }).Values("hr"));
    }
}
