using CardioMesh.Core.Gait;
using CardioMesh.Core.Signals;

namespace CardioMesh.Core.Tests.Gait;

public class RawAxesTests
{
    [Theory, InlineData(75, 64, 1), InlineData(105, 25, 1), InlineData(135, 100, 0), InlineData(190, 50, 1)]
    public void A_tilted_sensor_gives_the_cadence_despite_heel_strikes(double cadence, int rate, double gravity)
    {
        var random = new Random(1);
        var axes = Tilted(rate, time => gravity + 0.25 * Math.Sin(Math.Tau * cadence / 60 * time)
            + 0.2 * Math.Sin(2 * Math.Tau * cadence / 60 * time + 1) + 0.1 * (random.NextDouble() - 0.5));

        Assert.All(axes.Cadence().Values[4..], found => Assert.Equal(cadence, found, tolerance: 0.015 * cadence));
    }

    [Fact]
    public void Hip_acceleration_is_the_mean_size_of_the_motion_without_gravity() =>
        Assert.Equal(
            0.4 * 2 / Math.PI,
            Tilted(64, time => 1 + 0.4 * Math.Sin(Math.Tau * 1.75 * time)).HipAcceleration().Values.Average(),
            tolerance: 0.003);

    [Fact]
    public void Standing_has_no_cadence_and_is_not_active()
    {
        var random = new Random(1);
        var axes = Tilted(64, _ => 1 + 0.04 * (random.NextDouble() - 0.5));

        Assert.All(axes.Cadence().Values, found => Assert.Equal(0, found));
        Assert.All(axes.HipAcceleration().Values, found => Assert.InRange(found, 0, 0.02));
    }

    [Fact]
    public void Axes_of_one_sample_a_second_are_refused() =>
        Assert.Equal("AXES_TOO_SLOW", Assert.Throws<RefusalException>(() => Tilted(1, _ => 1)).Reason);

    private static RawAxes Tilted(int rate, Func<double, double> vertical)
    {
        var times = Interpolation.Grid(0, 1.0 / rate, 30 * rate);
        double[] values = [.. times.Select(vertical)];
        return new RawAxes(Axis(0.6), Axis(-0.64), Axis(0.48));

        Series Axis(double share) => new("axis", "g", times, [.. values.Select(value => share * value)]);
    }
}
