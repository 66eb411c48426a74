using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Core.Tests.Signals;

public class ChannelGapsTests
{
    [Theory]
    [
        InlineData(0.01, 0.5, 0),
        InlineData(0.01, 2, 2),
        InlineData(3, 9, 0),
        InlineData(3, 40, 2),
        InlineData(60, 120, 0),
    ]
    public void A_gap_is_longer_than_a_second_and_than_five_usual_steps(double usual, double pause, int gaps)
    {
        var steady = Enumerable.Repeat(usual, 50).ToList();

        var extent = Observe([.. steady, pause, .. steady, pause, .. steady]);

        Assert.Equal((gaps, gaps > 0 ? pause : 0), (extent.GapCount, extent.LongestGap));
    }

    [Fact]
    public void A_lasting_change_of_rate_soon_stops_counting()
    {
        var extent = Observe([.. Enumerable.Repeat(1.0, 100), .. Enumerable.Repeat(10.0, 1000)]);

        Assert.InRange(extent.GapCount, 1, 10);
        Assert.Equal(10, extent.TypicalStep, 1e-6);
    }

    private static ChannelExtent Observe(double[] steps)
    {
        var extent = new ChannelExtent();
        foreach (var (index, step) in steps.Index())
        {
            ChannelGaps.Observe(extent, step, index + 1);
        }

        return extent;
    }
}
