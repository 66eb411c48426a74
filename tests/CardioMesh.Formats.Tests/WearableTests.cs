using CardioMesh.Core;
using static CardioMesh.Testing.DeviceFiles;

namespace CardioMesh.Formats.Tests;

/// <summary>The binary formats of wearables and recorders, on simulated files.</summary>
public class WearableTests
{
    [Fact]
    public void FIT_gives_its_records_and_an_apps_fields_but_never_a_position()
    {
        var file = Read(Fit(BinarySamples.FitMessages));

        Assert.Equal(["hr", "speed", "tsi", "run_cadence", "rr"], file.Names());
        Assert.Equal([[0, 3], [120, 125], [9], [62.5], [85], [500, 490, 480]], new[]
        {
            file.Times("hr"), file.Values("hr"), file.Values("speed"), file.Values("tsi"), file.Values("run_cadence"),
            file.Values("rr"),
        });
    }

    [Fact]
    public void A_FIT_file_that_ends_early_gives_its_whole_records_and_a_changed_one_is_refused()
    {
        var bytes = Fit(BinarySamples.FitMessages);
        var cut = Read(bytes[..^12]);
        bytes[^30]++;

        Assert.Equal([120, 125], cut.Values("hr"));
        cut.Warns("ends early");
        Assert.Contains("checksum", Refusal(bytes));
    }

    [Fact]
    public void Packed_GT3X_samples_are_those_of_the_makers_example()
    {
        var file = Read(BinarySamples.Gt3x(BinarySamples.Gt3xLog));

        Assert.Equal([0.023, 0.026, 0.023], file.Values("acc_x")[..3]);
        Assert.Equal([0.018, 0.021, 0.021], file.Values("acc_y")[..3]);
        Assert.Equal([-0.947, -0.941, -0.941], file.Values("acc_z")[3..]);
        Assert.Equal([0, 1 / 3.0, 2 / 3.0, 2, 7 / 3.0, 8 / 3.0], file.Times("acc_z"));
        Assert.Equal((72, 1, TimeSpan.FromHours(9)), (file.Values("hr")[0], file.Times("hr")[0], file.StartClock));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_GT3X_record_that_fails_its_checksum_is_left_out_and_counted()
    {
        var log = BinarySamples.Gt3xLog;
        log[^14] ^= 1;

        var file = Read(BinarySamples.Gt3x(log));

        Assert.Equal(3, file.Values("acc_x").Length);
        file.Warns("1 records are damaged");
    }

    [Fact]
    public void Axes_too_long_to_hold_give_the_same_gait_as_they_would_whole()
    {
        using var folder = new TemporaryFolder();
        WriteWornGt3x(folder.PathOf("worn"), seconds: 700, rate: 30);

        var whole = SignalFile.Read(folder.PathOf("worn"), new() { AddsGait = true });
        var reduced = SignalFile.Read(folder.PathOf("worn"), new() { Limits = new() { MaxAnalysisSamples = 9999 } });

        Assert.Equal(["acc", "cadence", "hr"], reduced.Names());
        Assert.Equal(whole.Values("acc"), reduced.Values("acc"));
        Assert.Equal(whole.Values("cadence"), reduced.Values("cadence"));
        Assert.Equal(whole.Times("acc"), reduced.Times("acc"));

        // A sine's mean size is 2/π of its height.
        Assert.Equal(0.5 * 2 / Math.PI, reduced.Values("acc")[60], 0.005);
        Assert.Equal(120, reduced.Values("cadence")[60], 1.0);
        reduced.Warns("read as acc and cadence");
    }

    [Fact]
    public void XDF_streams_meet_on_the_recorders_clock_across_a_reset()
    {
        var file = Read(BinarySamples.Xdf);

        Assert.Equal([[0, 0.5, 21], [80, 81, 90]], new[] { file.Times("hr"), file.Values("hr") });
        Assert.Equal(["0.25 go"], file.Markers());
        file.Warns("was reset");
        Read(BinarySamples.Xdf[..^3]).Warns("ends early");
    }

    [Fact]
    public void An_XDF_clocks_drift_is_followed_and_one_stray_offset_is_not()
    {
        var offsets = Enumerable.Range(0, 21)
            .SelectMany(step => XdfOffset(1, 50 * step, step == 7 ? 0.9 : 1e-4 * 50 * step));
        byte[] bytes =
        [
            .. "XDF:"u8, .. XdfHeader(1, "HR", "int8", 0), .. offsets, .. XdfSamples(1, (0, [60]), (1000, [61])),
        ];

        Assert.Equal(1000.1, Read(bytes).Times("hr")[1], 0.02);
    }

    [Fact]
    public void A_Hexoskin_record_is_scaled_alike_from_its_zip_its_folder_and_one_of_its_files()
    {
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder.PathOf("record_1"));
        Array.ForEach(BinarySamples.HexoskinFiles, part => File.WriteAllBytes(folder.PathOf(part.Name), part.Bytes));

        var file = Read(Zip(BinarySamples.HexoskinFiles), new() { TimeZone = "america/toronto" });

        Assert.Equal([[1, 2, 3], [13.28, 26.56], [0.25, 0.5, 1], [-1, 0.5], [0, 1 / 64.0], [750]], new[]
        {
            file.Times("hr"), file.Values("ve"), file.Values("acc"), file.Values("acc_x"), file.Times("acc_x"),
            file.Values("rr"),
        });
        Assert.Equal(TimeSpan.FromHours(5), file.StartClock);
        Assert.All(["record_1", "record_1/activity.csv"], path =>
            AssertSame(file.Signals, SignalFile.Read(folder.PathOf(path), ReadOptions.Default).Signals));
        var set = Assert.Single(FileSet.Among(Directory.GetFiles(folder.PathOf("record_1"))));
        Assert.EndsWith("heart_rate.wav", set.Main);
    }

    [Theory, InlineData("log.bin"), InlineData("heart_rate.wav")]
    public void A_zip_that_unpacks_without_end_is_refused_whatever_size_it_claims(string name)
    {
        var options = new ReadOptions { Limits = new() { MaxFileBytes = 1 << 20 } };
        var bomb = Zip((name, new byte[20 << 20]), ("info.txt", Gt3xInfo(30)));
        Assert.Contains(nameof(Limits.MaxFileBytes), Refusal(bomb, options));

        // The directory's record of the first entry now claims 256 bytes.
        BitConverter.GetBytes(256).CopyTo(bomb, bomb.AsSpan().IndexOf("PK\x01\x02"u8) + 24);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refusal(bomb, options);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void WFDB_segments_follow_one_another_with_their_own_gains_and_a_gap()
    {
        using var folder = new TemporaryFolder();
        folder.Write("all.hea", "all/4 1 2 7\nlayout 0\na 2\n~ 3\nb 2\n");
        foreach (var (name, gain) in new[] { ("a", 10), ("b", 5) })
        {
            folder.Write($"{name}.hea", $"{name} 1 2 2\n{name}.dat 16 {gain}/mmHg 16 0 0 0 0 ABP\n");
            File.WriteAllBytes(folder.PathOf($"{name}.dat"), [0x20, 0x03, 0x84, 0x03]);
        }

        var file = SignalFile.Read(folder.PathOf("all.hea"), ReadOptions.Default);

        Assert.Equal([[0, 0.5, 2.5, 3], [80, 90, 160, 180]], new[] { file.Times("bp"), file.Values("bp") });
        Assert.EndsWith("all.hea", Assert.Single(FileSet.Among(Directory.GetFiles(folder.Root))).Main);
    }
}
