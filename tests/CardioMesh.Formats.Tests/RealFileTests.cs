using System.Globalization;

namespace CardioMesh.Formats.Tests;

public class RealFileTests
{
    [Fact]
    public void The_carts_give_their_expected_rows_times_and_mean_VO2()
    {
        var rows = File.ReadLines(RealData.PathOf("carts/expected.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var expected = Array.ConvertAll(row[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            var file = ReadReal($"carts/{row[0]}");
            Assert.Equal(expected[0], file.Values("vo2").Length);
            Assert.Equal(expected[1], file.Times("vo2")[0], tolerance: 0.00501);
            Assert.Equal(expected[2], file.Times("vo2")[^1], tolerance: 0.00501);
            Assert.Equal(expected[3], file.Values("vo2").Average(), tolerance: 0.05);
        });
    }

    [Theory]
    [InlineData("carts")]
    [InlineData("pressure")]
    [InlineData("daily")]
    public void Every_recording_is_read_without_options_and_survives_the_plain_table(string folder) =>
        Assert.All(
            Directory.GetFiles(RealData.PathOf(folder))
                .Where(path => !path.EndsWith("expected.csv", StringComparison.Ordinal)),
            path =>
        {
            var signals = ReadReal(path).Signals;
            AssertSame(signals, Read(PlainTableTests.TextOf(signals)).Signals);
        });

    [Theory]
    [InlineData("carts/cosmed-omnia-german.xlsx", "cosmed", "vo2", 10, 67.1)]
    [InlineData("carts/cortex-german.xml", "cortex", "vo2", 13, 74.8)]
    [InlineData("carts/parvo-five-steps.CSV", "parvo", "vo2", 179, 71)]
    [InlineData("carts/vyntus-norwegian.txt", "vyntus", "hr", 7, 0)]
    [InlineData("carts/breeze-treadmill.txt", "breeze", "speed", 570, 0)]
    [InlineData("carts/zan-ramp", "zan", "ve", 371, 60)]
    [InlineData("carts/heart-rate.tcx", "tcx", "hr", 924, 0)]
    [InlineData("pressure/beatscope.txt", "beatscope", "sbp", 289, 70)]
    [InlineData("pressure/03700181.hea", "wfdb", "bp", 75_000, 0)]
    [InlineData("daily/actigraph-24h.csv", "actigraph", "vector_magnitude", 16_984, 0)]
    public void Each_maker_is_recognised(string path, string format, string channel, int samples, double mass)
    {
        var file = ReadReal(path);

        Assert.Equal(
            (format, samples, mass), (file.Format, file.Values(channel).Length, file.Signals.Subject?.Mass ?? 0));
    }

    [Fact]
    public void Parvo_events_in_minutes_become_markers_in_seconds()
    {
        var starts = ReadReal("carts/parvo-five-steps.CSV").Signals.Markers.Where(
            marker => marker.Label == "Start Exercise");

        Assert.Equal([4, 15, 24, 33, 42], starts.Select(marker => marker.Time / 60));
        Assert.Equal(9.5065 * 60, ReadReal("carts/parvo.xlsx").Signals.Markers[1].Time, tolerance: 0.01);
    }

    [Fact]
    public void The_WFDB_record_matches_its_own_first_values_and_checksums()
    {
        var file = ReadReal("pressure/03700181.hea");

        Assert.Equal((-943 + 1605) / 12.84, file.Values("bp")[0]);
        Assert.Equal(67 / 2963.77, file.Values("mcl1")[0]);
        Assert.Empty(file.Warnings);
    }
}
