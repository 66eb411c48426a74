namespace CardioMesh.Formats.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("t (s)", "2|4.5|8", "2 4.5 8")]
    [InlineData("t", "0:02|0:59|12:30", "2 59 750")]
    [InlineData("t", "0:00:02|0:59:59|1:00:01", "2 3599 3601")]
    [InlineData("t (h:mm:ss,ms)", "0:00:04,800|0:00:07,9|0:01:10.25", "4.8 7.9 70.25")]
    [InlineData("t", "0:00:04:800|0:00:07:900|0:01:10:250", "4.8 7.9 70.25")]
    [InlineData("Time (min)", "0.05|0.1|1.5", "3 6 90")]
    [InlineData("time_ms", "2000|4500|8000", "2 4.5 8")]
    [InlineData("Seconds", "2|4|9", "2 4 9")]
    [InlineData("t", "2 s|4500 ms|1.5 min", "2 4.5 90")]
    [InlineData("t", "00.00.02|00.01.05", "2 65")]
    [InlineData("t", "0 days 00:00:02.500|1 days 00:00:00", "2.5 86400")]
    [InlineData("t (hh:mm)", "0:01|0:02|1:00", "60 120 3600")]
    public void Each_form_of_elapsed_time_gives_seconds(string header, string cells, string seconds)
    {
        var file = Read(Table(header, cells));

        Assert.Equal(seconds, Seconds(file));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("t", "2|5|9", "seconds", "2 5 9")]
    [InlineData("t", "0.05|0.1|0.2", "minutes", "3 6 12")]
    [InlineData("t", "2000|4500|8000", "milliseconds", "2 4.5 8")]
    [InlineData("t", "0.000347222222|0.000462962963|0.000578703704", "fractions of a day", "30 40 50")]
    [InlineData("t (s)", "0.000347222222|0.000462962963|0.000578703704", "fractions of a day", "30 40 50")]
    [InlineData("t", "45292.5|45292.500115740741|45292.500231481481", "fractions of a day", "0 10 20")]
    [InlineData("timestamp", "1700000000|1700000003|1700000005.5", "seconds", "0 3 5.5")]
    [InlineData("timestamp", "1700000000000|1700000003000|1700000005500", "milliseconds", "0 3 5.5")]
    public void A_missing_unit_is_inferred_with_a_warning(string header, string cells, string unit, string seconds)
    {
        var file = Read(Table(header, cells));

        Assert.Equal(seconds, Seconds(file));
        file.Warns($"{unit}. If not");
    }

    [Theory]
    [InlineData("11:30:46|11:30:52|11:31:00,5", "11:30:46", "0 6 14.5")]
    [InlineData("23:59:58|00:00:01|00:01:00", "23:59:58", "0 3 62")]
    [InlineData("11:59:58 AM|12:00:01 PM|1:00:00 PM", "11:59:58", "0 3 3602")]
    [InlineData("2024-02-28T23:59:58Z|2024-02-29T00:00:01.5Z|2024-03-01T00:00:00Z", "23:59:58", "0 3.5 86402")]
    [InlineData("2024-03-31T01:59:58+01:00|2024-03-31T03:00:01+02:00", "01:59:58", "0 3")]
    [InlineData("2020-Jan-31 23:59:55|2020-Feb-01 00:00:00", "23:59:55", "0 5")]
    [InlineData("01.02.2024 23:59:58|02.02.2024 00:00:01", "23:59:58", "0 3")]
    [InlineData("2/1/2024 11:59:58 PM|2/2/2024 12:00:01 AM", "23:59:58", "0 3")]
    [InlineData("2024-01-05 00:10|2024-01-05 00:11", "00:10:00", "0 60")]
    public void Clock_times_count_from_the_first_sample(string cells, string start, string seconds)
    {
        var file = Read(Table("time", cells));

        Assert.Equal(seconds, Seconds(file));
        Assert.Equal(TimeSpan.Parse(start, null), file.StartClock);
    }

    [Fact]
    public void A_date_in_its_own_column_counts_the_days()
    {
        var file = Read("Date,Time,HR\n1/13/2024,00:10,60\n1/13/2024,00:11,61\n1/15/2024,00:12,62\n");

        Assert.Equal([0, 60, 2 * 86_400 + 120], file.Times("hr"));
    }

    [Fact]
    public void Dates_whose_order_matters_and_is_unknown_are_refused() =>
        Assert.StartsWith(
            "Row 3: the date may have the day or the month first",
            Refusal(Table("time", "01/02/2024 10:00:00|03/02/2024 10:00:00")));

    [Theory]
    [InlineData("t", "59:58|59:59|1:00:02", "3598 3599 3602")]
    [InlineData("t (s)", "0:58|1:01|1:04", "58 61 64")]
    [InlineData("t (min)", "0:58|1:01|1:04", "58 61 64")]
    [InlineData("t (min)", "0:30|1.5|2:00", "30 90 120")]
    [InlineData("t (min)", "23:58|24:01:00|24:04:00", "1438 1441 1444")]
    public void The_form_of_each_cell_wins(string header, string cells, string seconds) =>
        Assert.Equal(seconds, Seconds(Read(Table(header, cells))));

    [Fact]
    public void Minutes_and_seconds_that_a_spreadsheet_took_for_hours_are_restored()
    {
        var file = Read(Table("t", "00:02:00|00:05:00|00:09:00|00:11:00|00:16:00"));

        Assert.Equal([2, 5, 9, 11, 16], file.Times("vo2"));
        file.Warns("a spreadsheet took for hours and minutes");
    }

    [Theory]
    [InlineData("-301|-298|0", "-301 -298 0")]
    [InlineData("-0:30|-0:01|0:02", "-30 -1 2")]
    [InlineData("00:20:00|00:20:03|00:20:07", "1200 1203 1207")]
    public void Time_that_starts_late_or_below_zero_is_kept(string cells, string seconds) =>
        Assert.Equal(seconds, Seconds(Read(Table("t (s)", cells))));

    [Fact]
    public void A_start_that_may_be_a_time_of_day_is_flagged_and_can_be_settled()
    {
        var table = Table("t", "01:30:00|01:30:03");

        Read(table).Warns("elapsed time that starts at 5400 s");
        Assert.Equal([0, 3], Read(table, Mapping("time=t:clock")).Times("vo2"));
    }

    [Fact]
    public void Breaths_with_the_same_time_are_all_kept_in_order()
    {
        var file = Read("t (s),vo2 (mL/min)\n1,900\n2,700\n2,800\n2,600\n");

        Assert.Equal([1, 2, 2, 2], file.Times("vo2"));
        Assert.Equal([900, 700, 800, 600], file.Values("vo2"));
    }

    [Fact]
    public void A_jump_backwards_starts_a_segment_with_a_warning()
    {
        var file = Read("t (s),vo2 (mL/min)\n10,900\n\n12,700\n1,800\n3,600\n");

        Assert.Equal([10, 12, 1, 3], file.Times("vo2"));
        file.Warns("Row 5: time jumps back from 12 s to 1 s");
        Assert.Equal(2, FileInspection.Of("", file).Channels[0].Segments);
    }

    [Fact]
    public void An_absurd_time_is_refused_with_its_row() =>
        Assert.StartsWith("Row 3 is at 3E+08 s", Refusal(Table("t (s)", "1|300000000")));

    [Fact]
    public void Times_become_a_rate_only_where_that_gives_every_one_exactly()
    {
        Assert.Equal(100, Read(Table("t (ms)", "0|10|20|30")).Channel("vo2").Regular.Rate);
        Assert.Null(Read(Table("t (s)", "0|0.333|0.667|1")).Channel("vo2").Regular);
    }

    private static string Seconds(FileContents file) => string.Join(' ', file.Times("vo2"));

    private static string Table(string header, string cells) =>
        $"{header};VO2 (mL/min)\n{string.Concat(cells.Split('|').Select(cell => $"{cell};900\n"))}";
}
