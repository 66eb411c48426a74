using CardioMesh.V1;

namespace CardioMesh.Formats.Tests;

public class DeviceTests
{
    [Fact]
    public void An_XML_spreadsheet_keeps_skipped_and_merged_cells_in_their_columns()
    {
        var file = Read(Samples.XmlSpreadsheet);

        Assert.Equal([1125], file.Values("vo2"));
        Assert.Equal([9.5], file.Times("vo2"));
        Assert.Equal([15], file.Times("hr"));
        Assert.Equal(74.8, file.Signals.Subject.Mass);
        file.Warns("Row 7, column 'V'O2 (L/min)': '#DIV/0!'");
    }

    [Theory]
    [InlineData("")]
    [InlineData("          ")]
    public void A_TCX_file_gives_its_track_points_and_laps_but_no_summary_or_position(string blanks)
    {
        var file = Read(blanks + Samples.Tcx);

        Assert.Equal(["hr", "power", "speed", "cadence"], file.Names());
        Assert.Equal([0, 4], file.Times("hr"));
        Assert.Equal([120, 125], file.Values("hr"));
        Assert.Equal([1.5], file.Times("speed"));
        Assert.Equal([9], file.Values("speed"));
        Assert.Equal([90], file.Values("cadence"));
        Assert.Equal(["0 Lap 1", "4 Lap 2"], file.Markers());
    }

    [Fact]
    public void A_ZAN_file_has_its_integers_divided_and_its_ventilation_derived()
    {
        var file = Read(Samples.Zan);

        Assert.Equal([2.451, 4.732], file.Times("vo2"));
        Assert.Equal([286, 1284], file.Values("vo2"));
        Assert.Equal([0, 12.6], file.Values("speed"));
        Assert.Equal([20, 40], file.Values("bf"));
        Assert.Equal([10, 80], file.Values("ve"));
        Assert.Equal(["3 Warmup"], file.Markers());
        Assert.Equal(new SubjectAttributes { Sex = "female", Height = 164, Mass = 60 }, file.Signals.Subject);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_ZAN_row_that_does_not_match_the_parameters_is_refused() =>
        Assert.Contains(
            "line 20 has 3 values for 7 parameters",
            Refusal(Samples.Zan[..Samples.Zan.IndexOf(",700", StringComparison.Ordinal)]));

    [Theory]
    [InlineData("EDF+C", "+0.5", "2", 0.5)]
    [InlineData("EDF+C", "+0.5", "-1", 0.5)]
    [InlineData("EDF+D", "+10", "2", 10)]
    public void An_EDF_file_gives_scaled_samples_at_their_records_onsets(
        string kind, string onset, string records, double second)
    {
        var file = Read(Samples.Edf(kind, onset, records));

        Assert.Equal([80, 120, 40, 100], file.Values("bp"));
        Assert.Equal([0, 0.25, second, second + 0.25], file.Times("bp"));
        Assert.Equal([0, second], file.Times("hr"));
        Assert.Equal(["0.25 Tilt up"], file.Markers());
        Assert.Equal(new SubjectAttributes { Sex = "female" }, file.Signals.Subject);
        Assert.Equal(new TimeSpan(10, 30, 0), file.StartClock);
    }

    [Fact]
    public void An_EDF_file_that_is_cut_short_gives_its_whole_records_and_is_refused_without_any()
    {
        var file = Read(Samples.Edf()[..^1]);

        Assert.Equal([80, 120], file.Values("bp"));
        file.Warns("It holds 1 of its 2 records");
        Assert.Contains("no whole record", Refusal(Samples.Edf()[..^40]));
    }
}
