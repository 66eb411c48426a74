using CardioMesh.V1;

namespace CardioMesh.Formats.Tests;

public class LayoutTests
{
    [Fact]
    public void A_subject_block_above_gives_attributes_but_never_a_name_or_birth_date()
    {
        var file = Read("""
            "Name", "Roe, Jane", "Date of birth", "03/04/1985"
            "Age", 39, "yrs", "Sex", "F"
            "Height", 66, "in", "Weight", 150, "lb"

            Time (s), VO2 (mL/min), Name, DOB, Operator
            0, 900, Jane Roe, 19850403, John Doe
            """);

        Assert.Equal(
            new SubjectAttributes { Age = 39, Sex = "female", Height = 167.64, Mass = 68.0389 }, file.Signals.Subject);
        Assert.Equal(["vo2"], file.Names());
        Assert.DoesNotMatch("Roe|Doe|1985", FileInspection.Of("", file).ToString());
    }

    [Fact]
    public void A_subject_block_to_the_left_is_kept_apart_from_the_table()
    {
        var file = Read("""
            ID code:;17;;t;VO2;HR
            Last name:;Roe;;hh:mm:ss;ml/min;bpm
            Time;10:30;;;;
            Sex:;M;;00:00:02;900;80
            Weight (Kg):;74,5;;00:00:04;950;81
            Age:;31;;;;
            """);

        Assert.Equal(["vo2", "hr"], file.Names());
        Assert.Equal([2, 4], file.Times("vo2"));
        Assert.Equal(new SubjectAttributes { Age = 31, Sex = "male", Mass = 74.5 }, file.Signals.Subject);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Attributes_may_stand_under_their_names() =>
        Assert.Equal(
            new SubjectAttributes { Age = 30, Mass = 70, Sex = "male" },
            Read("Age (yrs);Weight (kg);Gender\n30;70;Male\n\nTime (s);HR\n0;60\n").Signals.Subject);

    [Fact]
    public void A_header_over_three_rows_is_joined()
    {
        var file = Read("TIME,VO2,VE/,VO2/\n,STPD,VO2,kg\nmin,L/min,,ml/kg/m\n----------\n0.5,1.25,30,17\n");

        Assert.Equal(["vo2", "ve_vo2", "vo2_kg"], file.Names());
        Assert.Equal([30], file.Times("vo2"));
        Assert.Equal([1250], file.Values("vo2"));
    }

    [Fact]
    public void The_name_of_the_time_column_may_stand_among_the_units() =>
        Assert.Equal([1250], Read(",VO2,HR\nTime (s),L/min,bpm\n0,1.25,80\n").Values("vo2"));

    [Fact]
    public void The_longest_time_series_is_the_data()
    {
        var file = Read(
            "Summary\nt (s),VO2 (mL/min)\n60,1000\n120,2000\n\nBreaths\nt (s),VO2 (L/min)\n1,0.5\n2,0.6\n4,0.7\n");

        Assert.Equal([500, 600, 700], file.Values("vo2"));
        file.Warns("Another of 2 rows is left out");
    }

    [Theory]
    [InlineData("Max VO2,1.6,L/min\n\nEvents\n0.5,Start Exercise\n1,Stop\n")]
    [InlineData("\nTime (s),Event\n30,Start Exercise\n60,Stop\n")]
    [InlineData("\n0.5,Start Exercise\n1,Stop\n")]
    public void Events_after_the_table_become_markers(string tail)
    {
        var file = Read($"Time (min),VO2 (L/min),HR,VE (L/min),Rf\n0.25,1.5,80,30,20\n1.5,1.6,90,31,21\n{tail}");

        Assert.Equal([1500, 1600], file.Values("vo2"));
        Assert.Equal(["30 Start Exercise", "60 Stop"], file.Markers());
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("Mean,950\n")]
    [InlineData("\nStage,Mean\n1,920\n2,980\n")]
    public void Totals_after_the_table_are_not_data(string tail)
    {
        var file = Read($"t (s),VO2 (mL/min)\n10,900\n20,1000\n{tail}");

        Assert.Equal([900, 1000], file.Values("vo2"));
        file.Warns("no usable time");
    }

    [Fact]
    public void A_table_goes_on_after_a_heading_or_its_repeated_header()
    {
        var file = Read("t,VO2\ns,mL/min\n1,900\nStart Exercise\n2,910\nPage 2\nt,VO2\ns,mL/min\n3,920\n");

        Assert.Equal([900, 910, 920], file.Values("vo2"));
        Assert.Equal(["2 Start Exercise"], file.Markers());
    }

    [Fact]
    public void A_lone_word_for_time_does_not_start_another_table() =>
        Assert.Equal([80, 81], Read("t (s),hr\n0,80\nDuration\n1,81\n").Values("hr"));

    [Fact]
    public void A_table_beside_the_first_is_never_put_on_its_clock()
    {
        const string Text = "t (s),VO2 (mL/min),,t (s),HR\n2,900,,0,80\n5,950,,1,81\n";

        Assert.Equal([[2, 5], [0, 1]], new[] { Read(Text).Times("vo2"), Read(Text).Times("hr") });
        Read(Text, Mapping("time=1")).Warns("--map time=4");
        Assert.Equal(["hr"], Read(Text, Mapping("time=4")).Names());
    }

    [Fact]
    public void Phase_and_marker_text_become_markers()
    {
        var file = Read(
            "t (s),hr,Phase,Marker,Teil\n0,80,REST,,Ruhe\n2,81,Rest,Cuff,Ruhe\n"
            + "4,90,EXERCISE,,Last\n6,99,EXERCISE,Cuff,Last\n");

        Assert.Equal(["0 REST", "0 Ruhe", "2 Cuff", "4 EXERCISE", "4 Last", "6 Cuff"], file.Markers());
    }

    [Theory]
    [InlineData("Height,5'10\"\nt (s),hr,note\n0,80,\n1,81,\n2,82,\n")]
    [InlineData("t (s),hr,note\n0,80,6\" step\n1,81,\n2,82,8\" step\n")]
    [InlineData("\"t\n(s)\",hr,note\n0,80,\"two\nlines\"\n1,81,\n2,82,\n")]
    public void Quotes_never_swallow_rows(string text) => Assert.Equal([80, 81, 82], Read(text).Values("hr"));

    [Fact]
    public void Zeros_that_fill_the_end_of_a_table_are_not_a_new_segment() =>
        Assert.Equal([2, 5], Read("t (s),vo2 (mL/min)\n2,900\n5,950\n0,0\n0,0\n").Times("vo2"));

    [Fact]
    public void A_table_in_long_form_is_flagged() =>
        Read("t (s),variable,value\n0,vo2,900\n0,hr,80\n1,vo2,910\n1,hr,81\n").Warns("2 of 4 rows repeat the time");

    [Fact]
    public void A_LabChart_header_gives_names_and_units()
    {
        var file = Read("Interval=\t0.5 s\nChannelTitle=\tBP\nUnitName=\tkPa\nRange=\t10.000 V\n0\t10\n0.5\t12\n");

        Assert.Equal([0, 0.5], file.Times("bp"));
        Assert.Equal(75.006, file.Values("bp")[0], tolerance: 0.001);
    }

    [Fact]
    public void Rows_without_times_take_the_rate_that_is_given()
    {
        var file = Read("bp (mmHg)\n80\nn/a\n82\n", new() { Rate = 100 });

        Assert.Equal([0, 0.02], file.Times("bp"));
    }

    [Fact]
    public void A_raw_ActiGraph_export_takes_its_rate_and_start_from_its_banner()
    {
        var file = Read("""
            ------ Data File Created By ActiGraph GT3X+ ActiLife v6 date format M/d/yyyy at 30 Hz Filter Normal ------
            Start Time 09:15:00
            Epoch Period (hh:mm:ss) 00:00:00
            --------------------------------------------------
            Accelerometer X,Accelerometer Y,Accelerometer Z
            0.012,-1.004,0.25
            0.016,-0.996,0.25
            """);

        Assert.Equal(["acc_x", "acc_y", "acc_z"], file.Names());
        Assert.Equal([-1.004, -0.996], file.Values("acc_y"));
        Assert.Equal((30, new TimeSpan(9, 15, 0)), (file.Channel("acc_x").Regular.Rate, file.StartClock));
    }

    [Fact]
    public void A_list_of_times_alone_gives_markers() =>
        Assert.Equal(["0.59 event", "1.334 event"], Read("time_s\n0.590\n1.334\n").Markers());
}
