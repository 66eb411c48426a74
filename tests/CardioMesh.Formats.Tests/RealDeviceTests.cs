using System.Globalization;

namespace CardioMesh.Formats.Tests;

/// <summary>Expected values are those published with the files, or given by their makers' own decoders.</summary>
public class RealDeviceTests
{
    [Fact]
    public void Each_simulated_form_gives_its_expected_result()
    {
        var rows =
            File.ReadLines(RealData.PathOf("forms/expected.csv")).Skip(1).Select(line => line.Split(',')).ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var file = ReadReal($"forms/{row[0]}");
            var (values, times) = (file.Values(row[1]), file.Times(row[1]));
            Assert.Equal(Number(row[2]), values.Length);
            Assert.Equal(row[3] is "" ? times[^1] : Number(row[3]), times[^1], 0.0005);
            Assert.Equal(Number(row[4]), values.Average(), 0.00005);
            Assert.Equal(row[5] is "" ? 0 : Number(row[5]), file.Signals.Markers.Count);
            var words = row[6].StartsWith("marker ", StringComparison.Ordinal)
                ? (Wanted: row[6][7..], Among: file.Markers())
                : (Wanted: row[6], Among: [.. file.Warnings, ""]);
            Assert.Contains(words.Among, text => text.Contains(words.Wanted));
        });

        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("oxysoft.xlsx", "hhb", 20_920, 2091.9, 22.229, 5)]
    [InlineData("oxysoft.xlsx", "o2hb", 20_920, 2091.9, -7.271, 5)]
    [InlineData("oxysoft.xlsx", "thb", 20_920, 2091.9, 22.229 - 7.271, 5)]
    [InlineData("train-red.csv", "train-red-fyer-0673/tsi", 11_995, 3295.48, 62.892, 5)]
    [InlineData("train-red.csv", "train-red-fyer-0702/tsi", 11_995, 3295.48, 65.773, 5)]
    [InlineData("moxy.csv", "tsi", 931, 1860, 37.94, 0)]
    [InlineData("tymewear.csv", "hr", 2939, 2939, 133.438, 0)]
    [InlineData("actigraph-raw.csv", "acc_x", 10_800, 119.989, 0.2095, 0)]
    [InlineData("actigraph-raw.csv", "acc_y", 10_800, 119.989, -0.1614, 0)]
    [InlineData("actigraph-raw.csv", "acc_z", 10_800, 119.989, 0.6436, 0)]
    [InlineData("indoor-ride.fit", "hr", 199, 324, 99.704, 2)]
    [InlineData("indoor-ride.fit", "power", 192, 324, 124.172, 2)]
    [InlineData("indoor-ride.fit", "cadence", 192, 324, 84.365, 2)]
    [InlineData("multisport.fit", "hr", 60, 59, 52.833, 3)]
    [InlineData("multisport.fit", "altitude", 36, 35, 184.356, 3)]
    [InlineData("polar-intervals.txt", "rr", 442, 508.222, 1154.57, 0)]
    [InlineData("hexoskin", "hr", 128, 128, 73.156, 0)]
    [InlineData("empty-streams.xdf", "ch_00", 10, 9.2, 4.5, 1)]
    public void A_channel_has_its_count_last_time_and_mean(
        string name, string channel, int count, double last, double mean, int markers)
    {
        var file = ReadReal($"devices/{name}");

        Assert.Equal((count, markers), (file.Values(channel).Length, file.Signals.Markers.Count));
        Assert.Equal(last, file.Times(channel)[^1], 0.001);
        Assert.Equal(mean, file.Values(channel).Average(), 0.001);
    }

    [Fact]
    public void Every_file_is_read_without_options_and_survives_the_plain_table() =>
        Assert.All(Directory.GetFileSystemEntries(RealData.PathOf("devices")), path =>
        {
            var signals = ReadReal(path).Signals;
            var again = Read(PlainTableTests.TextOf(signals)).Signals;
            Assert.Equal(signals.Channels.Select(each => each.Values), again.Channels.Select(each => each.Values));
        });

    [Fact]
    public void The_GT3X_has_the_samples_of_its_CSV()
    {
        var (binary, text) = (ReadReal("devices/actigraph.gt3x"), ReadReal("devices/actigraph-raw.csv"));

        Assert.All(text.Names(), axis => Assert.Equal(text.Values(axis), binary.Values(axis)[..10_800]));
        Assert.Equal(text.Times("acc_x"), binary.Times("acc_x")[..10_800]);
        Assert.Equal(text.StartClock, binary.StartClock);
    }

    [Fact]
    public void ActiGraph_counts_are_never_taken_for_acceleration()
    {
        var file = ReadReal("devices/actigraph-epochs.csv");

        Assert.Equal((180, 124.69), (file.Values("vector_magnitude").Length, file.Values("vector_magnitude")[^1]));
        Assert.DoesNotContain("acc", file.Names());
    }

    [Fact]
    public void Tymewears_breaths_keep_their_own_times_and_its_volumes_are_not_litres()
    {
        var file = ReadReal("devices/tymewear.csv");

        Assert.Equal(
            (1083, 2935.644), (file.Times("br_breath_by_breath").Length, file.Times("ve_breath_by_breath")[^1]));
        Assert.DoesNotContain("ve", file.Names());
    }

    [Fact]
    public void Polars_flagged_beats_give_no_heart_rate()
    {
        var file = ReadReal("devices/polar-intervals.txt");
        var flagged = file.Times("blocker").Where((_, beat) => file.Values("blocker")[beat] != 0).ToList();

        Assert.Equal(21, flagged.Count);
        Assert.Empty(flagged.Intersect(file.Times("hr")));
        Assert.InRange(file.Values("hr").Length, 400, 421);
    }

    [Fact]
    public void LabCharts_comments_are_markers_and_its_airway_pressure_is_no_blood_pressure()
    {
        var file = ReadReal("devices/labchart.txt");

        Assert.Equal((2000, 17, "cmH2O"),
            (file.Values("pressure").Length, file.Markers().Length, file.Channel("pressure").Unit));
        Assert.DoesNotContain("bp", file.Names());
    }

    [Fact]
    public void Hexoskins_counts_are_scaled_the_same_from_WAV_and_from_CSV()
    {
        using var folder = new TemporaryFolder();
        foreach (var path in Directory.GetFiles(RealData.PathOf("devices/hexoskin"), "*.csv"))
        {
            File.Copy(path, folder.PathOf(Path.GetFileName(path)));
        }

        var file = ReadReal("devices/hexoskin");

        Assert.Equal(0.414, file.Values("acc").Max(), 0.0005);
        file.Warns("minute_ventilation (mL/min)' is all 0");
        AssertSame(file.Signals, SignalFile.Read(folder.Root, ReadOptions.Default).Signals);
    }

    [Fact]
    public void XDF_has_its_first_samples_and_its_clock_runs_on_through_a_reset()
    {
        var (minimal, reset) = (ReadReal("devices/minimal.xdf"), ReadReal("devices/clock-resets.xdf"));
        var times = reset.Times("biosemi_1");

        Assert.Equal([192, 255, 238], minimal.Signals.Channels.Select(channel => channel.Values[0]));
        Assert.All(minimal.Signals.Channels, channel =>
            Assert.Equal((9, 10), (channel.Values.Count, channel.Regular.Rate)));
        Assert.Equal(["Hello", "World"], minimal.Signals.Markers.Skip(1).Take(2).Select(marker => marker.Label));
        Assert.Equal(times.Order(), times);

        // The first and the last offset of the file put its stamps 653,150.38 and 261.93 this far apart.
        Assert.Equal(573.0, times[^1], 0.01);
        Assert.Equal(175, reset.Signals.Markers.Count(marker => marker.Time is > 0 and < 573));
    }
}
