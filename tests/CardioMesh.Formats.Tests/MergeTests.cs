using CardioMesh.Core;

namespace CardioMesh.Formats.Tests;

public class MergeTests
{
    private readonly FileContents cart = Read(
        "time,vo2 (mL/min),hr,speed (km/h)\n09:59:50,900,70,8\n10:00:20,950,71,8\n");
    private readonly FileContents watch = Read(Samples.Tcx);

    [Fact]
    public void The_second_file_is_shifted_and_its_channels_get_the_names()
    {
        var merged = FileMerge.Merge(cart, watch, 2.5, [], Limits.Default);

        Assert.Equal([2.5, 6.5], merged.Times("hr"));
        Assert.Equal([120, 125], merged.Values("hr"));
        Assert.Equal([70, 71], merged.Values("hr_main"));
        Assert.Equal(["2.5 Lap 1", "6.5 Lap 2"], merged.Markers());
        merged.Warns("Both files have hr");
    }

    [Fact]
    public void Only_the_chosen_channels_are_taken()
    {
        Assert.Equal(
            ["vo2", "hr_main", "speed", "hr"], FileMerge.Merge(cart, watch, 0, ["hr"], Limits.Default).Names());
        Assert.Equal(
            "The merged file has no 'bf'. Choose among: hr, power, speed, cadence.",
            Assert.Throws<RefusalException>(() => FileMerge.Merge(cart, watch, 0, ["bf"], Limits.Default)).Message);
    }

    [Fact]
    public void Times_of_day_give_the_offset() => Assert.Equal(10, FileMerge.OffsetByClock(cart, watch));

    [Fact]
    public void Files_that_do_not_overlap_are_flagged() =>
        FileMerge.Merge(cart, watch, 3600, [], Limits.Default).Warns("covers 3600 to 3604 s, outside");
}
